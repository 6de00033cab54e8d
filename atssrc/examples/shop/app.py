"""A shop whose carts are sessions of cart.dats. What the protocol refuses is a 409."""

import asyncio
import secrets
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from typing import Annotated

import cart
from fastapi import Body, Depends, FastAPI, HTTPException, Request
from fastapi.responses import JSONResponse

import datsrt

PRICES = {"tea": 450, "mug": 1200, "kettle": 3900}


@dataclass
class Visit:
    """One customer's cart. Each step spends the state, so requests take turns."""

    state: cart.Cart
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)


visits: dict[str, Visit] = {}


@asynccontextmanager
async def lifespan(_: FastAPI) -> AsyncIterator[None]:
    async with datsrt.open_runtime():
        yield
        while visits:
            await visits.popitem()[1].state.abandon()


app = FastAPI(lifespan=lifespan)


@app.exception_handler(datsrt.ProtocolError)
async def refused(_: Request, error: datsrt.ProtocolError) -> JSONResponse:
    """Nothing has been sent, so the cart is as it was."""
    return JSONResponse({"detail": str(error)}, status_code=409)


async def take_turn(key: str) -> AsyncIterator[Visit]:
    if visit := visits.get(key):
        async with visit.turn:
            if key in visits:  # it may have been paid for meanwhile
                yield visit
                return
    raise HTTPException(404, "no such cart")


Turn = Annotated[Visit, Depends(take_turn)]


@app.post("/carts", status_code=201)
async def create() -> dict[str, str]:
    key = secrets.token_urlsafe()
    visits[key] = Visit((await cart.open_cart()).typed())
    return {"key": key}


@app.get("/carts/{key}")
async def view(visit: Turn) -> JSONResponse:
    lines, total, visit.state = await visit.state.view()
    return JSONResponse({"lines": lines, "total": total})


@app.post("/carts/{key}/items", status_code=204)
async def add(visit: Turn, sku: Annotated[str, Body()], count: Annotated[int, Body()]) -> None:
    if sku not in PRICES:
        raise HTTPException(404, "no such article")
    visit.state = await visit.state.add(sku, PRICES[sku], count)


@app.delete("/carts/{key}/items", status_code=204)
async def clear(visit: Turn) -> None:
    visit.state = await visit.state.clear()


@app.post("/carts/{key}/checkout")
async def checkout(key: str, visit: Turn, paid: Annotated[int, Body(embed=True)]) -> JSONResponse:
    lines = await visit.state.checkout(paid)
    del visits[key]
    return JSONResponse({"lines": lines, "paid": paid})


@app.delete("/carts/{key}", status_code=204)
async def abandon(key: str, visit: Turn) -> None:
    await visit.state.abandon()
    del visits[key]
