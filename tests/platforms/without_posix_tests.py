"""Runs a module of command-line tests, but for those of what Windows does not have."""

import sys
import unittest

# test_windows.py has the counterparts of these.
POSIX_ONLY = {
    "test_a_closed_pipe_ends_quietly",  # SIGPIPE
    "test_a_descriptor_appends",  # /dev/fd
    "test_a_full_disk",  # /dev/full
    "test_a_link_and_its_mode_are_kept",
    "test_an_old_file_stays_whole",  # RLIMIT_FSIZE
    "test_an_output_is_never_an_input",  # Wine cannot identify a file that bash opened.
    "test_colour_only_on_a_terminal",
    "test_ctrl_c_leaves_no_file",
    "test_names_stay_text",  # A file's name cannot have "<" in it.
}


def cases_in(suite):
    for test in suite:
        yield from cases_in(test) if isinstance(test, unittest.TestSuite) else [test]


def main(module):
    cases = list(cases_in(unittest.defaultTestLoader.loadTestsFromName(module)))
    kept = [case for case in cases if case.id().split(".")[-1] not in POSIX_ONLY]
    print(f"{module}: {len(kept)} of {len(cases)} tests", file=sys.stderr)
    return unittest.TextTestRunner(verbosity=0).run(unittest.TestSuite(kept)).wasSuccessful()


if __name__ == "__main__":
    sys.exit(0 if main(sys.argv[1]) else 1)
