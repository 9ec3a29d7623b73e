"""The command line: a module for each command, which reads its arguments and prints a report."""
