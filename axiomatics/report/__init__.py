"""Everything that a person reads: a module for each format, and a package for each subject."""
