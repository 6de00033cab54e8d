"""Python plays a role: each step is checked, and a refused one changes nothing."""

import pytest

import datsrt
from datsrt import ProtocolError, SessionFailed
from support.command import datsc


@pytest.fixture(scope="module")
def roles(library):
    return library("roles")


async def refused(step, reason):
    with pytest.raises(ProtocolError, match=reason):
        await step


async def test_a_role_step_by_step(roles, runtime):
    async with runtime():
        ch = await roles.shop()
        assert repr(ch) == "<datsrt.RoleEnd chrole(purchase_buyer)>"
        await refused(ch.offer(), "the next step is to send title")
        await refused(ch.send("pay", 1), "the labels are title")
        await refused(ch.send("title", 1), "expected a str")
        await refused(ch.send("title"), "title has 1 payload, not 0")
        await ch.send("title", "tea")
        await refused(ch.recv("paid"), "the next message is quote")
        assert await ch.recv("quote") == (42, "tea")
        await refused(ch.close(), "the next step is to send")
        await refused(ch.send("pay", 41), "expected 42, found 41")
        await ch.send("pay", 42)
        await ch.close()
        await refused(ch.close(), "the end is closed")


async def test_a_role_is_an_argument_and_a_payload_both_ways(roles, runtime):
    async with runtime():
        ch = await roles.shop()
        await refused(roles.seller(ch), r"expected chrole\(purchase_seller\)")
        assert await roles.buy(ch) == 42
        async with await roles.apply() as post, await roles.hire() as office:
            label, ch = await post.offer()
            assert label == "job"
            await office.send("back", ch)
            await refused(ch.send("title", "tea"), "was given away")
            assert await office.recv("spent") == 42


async def test_python_names_an_index_that_no_payload_shows(roles, runtime):
    async with runtime(), await roles.count() as ch:
        await refused(ch.send("begins"), "cannot tell whether most >= 0")
        await refused(ch.send("begins", most=-1), "needs most >= 0")
        await refused(ch.send("begins", n=1), "no quantifier n")
        await ch.send("begins", most=2)
        await refused(ch.send("item", ["x"]), "expected an int")
        await ch.send("item", [1])
        await ch.send("item", [])
        await refused(ch.send("item", []), "needs n < most, but n = 2, most = 2")
        await refused(ch.send("total", 3), "expected 2, found 3")
        await ch.send("total", 2)


async def test_a_failure_reaches_python_and_through_it_the_third_role(roles, runtime):
    async with runtime():
        ch = await roles.shop()
        await ch.send("title", "fail")
        for _ in range(2):
            with pytest.raises(SessionFailed, match=r"roles\.dats:9"):
                await ch.offer()


async def test_a_role_can_be_cancelled_but_not_forgotten(roles, runtime):
    async with runtime():
        (await roles.shop()).cancel()
    with pytest.raises(ProtocolError, match=r"left with chrole\(purchase_buyer\) unfinished"):
        async with runtime():
            assert isinstance(await roles.shop(), datsrt.RoleEnd)


@pytest.mark.parametrize(("shown", "status"), [("int(n)", 0), ("", 1)])
def test_a_guard_on_python_needs_its_values(tmp_path, shown, status):
    (tmp_path / "m.dats").write_text(f"""
        datasession s among a, b =
          {{n: int}} b -> a: limit({shown}) :: {{k: int | k < n}} a -> b: pick(int(k)) :: nil
        fn pass (ch: chrole(s_a)): chrole(s_a) = ch
    """)
    result = datsc("build", "--library", "m.dats", "-o", "m.py", cwd=tmp_path)
    assert result.status == status
    assert ("needs the guard k < n of the label pick of s checked" in result.stderr) == status
