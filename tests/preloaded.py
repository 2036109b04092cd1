"""What the server behind `run_command` does once, so that no command has to."""

from radiolog.common.startup import leave_out_pytorch

leave_out_pytorch()

from radiolog import Log, Parser, ingest, load_profile  # noqa: E402, F401

for name in ("generic", "san-francisco"):
    Parser(load_profile(name)).parse("Engine 1 on scene")
