#include "render/looks.hpp"

#include <array>
#include "base/strings.hpp"

namespace vfdproto {
namespace {

struct Look {
  std::string_view name;
  std::string_view backing;
  std::string_view rim;
  int corner;
  std::string_view lit;
  std::string_view unlit;
  std::string_view halo;  ///< Empty for lamps that give no light.
  int halo_reach;
  std::string_view label;
};

/// In the order of Lights.
constexpr std::array looks{
    Look{"vfd", "#06100f", "#2c3a3a", 26, "#a4ffe9", "#5df5d0", "#12e0b0", 7, "#7f9a95"},
    Look{"led", "#120a0a", "#332a2a", 6, "#ff4a30", "#e8c8c0", "#d01000", 4, "#a8908c"},
    Look{"lcd", "#b4c29c", "#4b5346", 10, "#141c14", "#141c14", "", 0, "#3c4836"}};

constexpr std::string_view styles = R"svg(<style>
.lamps>*{fill:var(--unlit);fill-opacity:.07}.lamps>.on{fill:var(--lit);fill-opacity:var(--glow,1)}
.lamps>.unseen{fill:#8a939b;fill-opacity:.05;stroke:#6f787f;stroke-opacity:.5;stroke-dasharray:2 3}
.lamps>text{fill-opacity:.16;font:700 19px monospace}.lamps>.changed{stroke:#e8902a;stroke-width:3}
.lamps>.dim{opacity:.7}.lamps>.dimmer{opacity:.48}.lamps>.dimmest{opacity:.32}.lamps>.steady{--glow:1}
.label{font:11px monospace}
</style>
<linearGradient id="glass" x2="0" y2="1"><stop stop-color="#fff" stop-opacity=".11"/><stop offset=".22" stop-color="#fff" stop-opacity=".015"/><stop offset="1" stop-color="#fff" stop-opacity="0"/></linearGradient>
)svg";

constexpr std::string_view mesh =
    R"svg(<pattern id="mesh" width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path d="M0 0H4M0 0V4" stroke="#03100e" stroke-opacity=".3" stroke-width=".8"/></pattern>
)svg";

/// A lit lamp glows, and a liquid crystal casts a shadow on its reflector.
void write_filter(Output& out, const Look& look) {
  out << R"(<filter id="light" x="-20%" y="-40%" width="140%" height="180%" color-interpolation-filters="sRGB">)";
  if (look.halo.empty()) {
    out << R"(<feDropShadow dx="2" dy="3" stdDeviation="1.2" flood-opacity=".25"/>)";
  } else {
    out.print(R"svg(
<feGaussianBlur stdDeviation="{}" result="far"/><feGaussianBlur in="SourceGraphic" stdDeviation="2" result="near"/>
<feFlood flood-color="{}"/><feComposite in2="far" operator="in" result="tint"/>
<feMerge><feMergeNode in="tint"/><feMergeNode in="tint"/><feMergeNode in="near"/><feMergeNode in="SourceGraphic"/></feMerge>
)svg",
              look.halo_reach, look.halo);
  }
  out << "</filter>\n";
}

}  // namespace

void write_in_look(Output& out, Lights lights, const LaidOutPanel& panel) {
  const Look& look = looks.at(static_cast<std::size_t>(lights));
  const std::string face = formatted(R"(<rect x="2" y="2" width="{:.0f}" height="{:.0f}" rx="{}")",
                                     panel.width - 4, panel.height - 4, look.corner);
  out << replaced(replaced(std::string(styles), "var(--unlit)", look.unlit), "var(--lit)",
                  look.lit);
  write_filter(out, look);
  out.print("{} class=\"{}\" fill=\"{}\" stroke=\"{}\" stroke-width=\"3\"/>\n", face, look.name,
            look.backing, look.rim);
  out << "<g class=\"lamps\" filter=\"url(#light)\">\n" << panel.lamps << "</g>\n";
  if (lights == Lights::vfd) {
    out << mesh << face << " fill=\"url(#mesh)\"/>\n";
    for (const double y : panel.filaments) {
      out.print(
          R"(<path d="M14 {:.0f}H{:.0f}" stroke="#e0763c" stroke-opacity=".22" stroke-width=".7"/>)",
          y, panel.width - 14);
    }
  }
  out.print("<g fill=\"{}\">\n{}</g>\n", look.label, panel.labels);
  out << face << " fill=\"url(#glass)\"/>\n";
}

}  // namespace vfdproto
