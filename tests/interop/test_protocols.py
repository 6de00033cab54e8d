"""Python follows every kind of protocol that ATS can declare."""

import pytest

from datsrt import ProtocolError


@pytest.fixture(scope="session")
def protocols(library):
    return library("protocols")


async def test_a_generic_protocol_in_the_style_of_the_paper(protocols, runtime):
    items = [object(), None, [1]]
    async with runtime(), await protocols.new_stack() as ch:
        with pytest.raises(ProtocolError, match="needs n > 0, but n = 0"):
            await ch.choose("pop")
        for item in items:
            await ch.choose("push")
            await ch.send(item)
        for item in reversed(items):
            if item is items[0]:  # so its items need not be ints
                with pytest.raises(ProtocolError, match=r"expected chneg\(stack\(int, 1\)\)"):
                    await protocols.top(ch)
            await ch.choose("stack_pop")
            assert await ch.recv() is item
        await ch.choose("nil")


async def test_the_protocols_of_the_library(protocols, runtime):
    async with runtime():
        ch = await protocols.naturals()
        await ch.choose("next")
        assert (await ch.offer(), await ch.recv()) == ("sspull_item", 0)
        assert await protocols.first(ch, 2) == [1, 2]
        async with await protocols.doubler() as ch:
            for number in range(3):
                await ch.choose("more")
                with pytest.raises(ProtocolError, match="needs n >= 0"):
                    await ch.send(-1)
                await ch.send(number)
                assert await ch.recv() == 2 * number
            await ch.choose("done")


async def test_an_index_is_learnt_from_the_peer(protocols, runtime, capsys):
    async with runtime(), await protocols.guessing() as ch:
        assert (await ch.offer(), await ch.recv()) == ("below", 3)
        with pytest.raises(ProtocolError, match="<= 3, but"):
            await ch.send(4)
        await ch.send(3)
    assert capsys.readouterr().out == "3\n"


async def test_an_assumed_session(protocols, runtime, capsys):
    async with runtime(), await protocols.ping() as ch:
        with pytest.raises(ProtocolError, match="< 2, but"):
            await ch.send(2)
        await ch.send(1)
    assert capsys.readouterr().out == "1\n"
