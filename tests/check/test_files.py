"""An abstract type hides nothing from the rules on channels, whichever file assumes it."""

import pytest

from support.command import datsc

INTERFACE = "absvtype handle fun open_one (): handle"
USES = {
    "linear-channel-stored": "fun f (): ref(handle) = ref(open_one())",
    "protocol-trusted-type": "extern praxi forget (h: handle): void",
}
PLAIN = 'assume handle = Strptr1 implement open_one () = string0_copy("a")'
CHANNEL = (
    "assume handle = chneg(nil)"
    " implement open_one () = channeg_create{nil}(llam (ch) => chanpos_close(ch))"
)


@pytest.mark.parametrize("code", USES)
def test_a_representation_in_another_file_counts(write, code):
    write("handle.sats", INTERFACE)
    write("plain.dats", f'staload "handle.sats" {PLAIN}')
    write("channel.dats", f'staload "handle.sats" {CHANNEL}')
    write("main.dats", f'staload "handle.sats" {USES[code]} implement main0 () = ()')
    assert datsc("check", "plain.dats", "main.dats") == (0, "", "")
    assert f"error[{code}]" in datsc("check", "channel.dats", "main.dats").stderr
