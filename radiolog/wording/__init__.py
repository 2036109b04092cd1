"""Reading the wording files of grammar/wording/, for the grammar, profiles and the log."""
