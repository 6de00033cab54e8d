"""The record of a run. A program that is compiled for tracing reports to `datsrt.lib.tracing`."""
