"""Files into the log, and the clips that wait there into words."""
