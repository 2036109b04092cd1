"""Training a radio adapter: `radiolog adapt`. Needs the `train` extra."""
