"""All that a person reads, in a folder for each subject."""
