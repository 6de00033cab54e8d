"""The shop with no build step: `uvicorn develop:app`."""

import importlib

import datsc.importer

datsc.importer.install()
app = importlib.import_module("app").app
