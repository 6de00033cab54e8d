"""Races and cancellation between processes."""

import pytest


@pytest.mark.parametrize("channels", ["buffered", "sync"])
def test_a_cancellation_ends_remote_threads_quietly(cluster, built, monkeypatch, channels):
    monkeypatch.setenv("DATSC_CHANNELS", channels)
    worker = cluster.python(built("races"), "worker").expect("ready")
    lines = ["false", "true", "8", "42", "races.dats:7: the channel was cancelled"]
    assert cluster.python(built("races")).finish() == (0, lines, "")
    heard = sorted(worker.line() for _ in range(3))
    assert heard == ["races.dats:41: the race was cancelled", "total: 11", "woken: true"]
    assert worker.stop() == (0, [], "")
    assert cluster.stored("pipe") == []
