"""The shop through a real uvicorn: from cart.dats where there is a compiler, or else cart.py."""

import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

import httpx
import pytest


@pytest.fixture(scope="module")
def shop():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        app = "develop:app" if find_spec("datsc") else "app:app"
        options = ["--fd", str(listener.fileno()), "--no-access-log"]
        server = subprocess.Popen(
            [sys.executable, "-m", "uvicorn", app, *options],
            cwd=Path(__file__).parent,
            pass_fds=[listener.fileno()],
            stderr=subprocess.PIPE,
            text=True,
        )
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
    try:
        with httpx.Client(base_url=url, timeout=60, trust_env=False) as client:
            yield client
    finally:
        server.send_signal(signal.SIGINT)
        try:
            _, log = server.communicate(timeout=30)
        finally:
            server.kill()
    # The tests leave carts open, which the lifespan has to finish.
    assert "Application shutdown complete" in log and "Traceback" not in log, log


@pytest.fixture
def cart(shop):
    return f"/carts/{shop.post('/carts').json()['key']}"


def add(shop, cart, sku, count):
    return shop.post(f"{cart}/items", json={"sku": sku, "count": count})


def test_a_purchase(shop, cart):
    add(shop, cart, "tea", 2)
    add(shop, cart, "mug", 1)
    lines = [{"sku": "tea", "count": 2, "cents": 900}, {"sku": "mug", "count": 1, "cents": 1200}]
    assert shop.get(cart).json() == {"lines": lines, "total": 2100}
    receipt = shop.post(f"{cart}/checkout", json={"paid": 2100})
    assert receipt.json() == {"lines": lines, "paid": 2100}
    assert shop.get(cart).status_code == 404


def test_only_the_total_pays(shop, cart):
    add(shop, cart, "kettle", 1)
    refusal = shop.post(f"{cart}/checkout", json={"paid": 1})
    assert refusal.status_code == 409
    assert "paid: expected 3900, found 1" in refusal.json()["detail"]
    assert shop.post(f"{cart}/checkout", json={"paid": 3900}).status_code == 200


def test_an_empty_cart_cannot_be_paid_for(shop, cart):
    add(shop, cart, "tea", 1)
    shop.delete(f"{cart}/items")
    assert shop.post(f"{cart}/checkout", json={"paid": 0}).status_code == 409
    assert shop.delete(cart).status_code == 204
    assert shop.delete(cart).status_code == 404


@pytest.mark.parametrize("count", [0, -1, 21])
def test_a_count_that_breaks_the_guard_changes_nothing(shop, cart, count):
    refusal = add(shop, cart, "tea", count)
    assert refusal.status_code == 409
    assert "count: needs" in refusal.json()["detail"]
    assert shop.get(cart).json() == {"lines": [], "total": 0}


def test_requests_at_once_fill_a_cart_and_no_more(shop, cart):
    with ThreadPoolExecutor(8) as pool:
        answers = [*pool.map(lambda _: add(shop, cart, "tea", 1).status_code, range(30))]
    assert sorted(answers) == [204] * 20 + [409] * 10
    assert shop.get(cart).json()["total"] == 20 * 450
