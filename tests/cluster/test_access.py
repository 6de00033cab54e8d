"""URLs, passwords and TLS."""

import re
import shutil
import socket
import subprocess
from pathlib import Path

import pytest

from datsrt.cluster.address import Address, BadAddress, parse
from support.command import datsc
from support.valkey import free_port


def test_all_the_parts_of_a_url():
    assert parse("valkey://localhost") == Address("localhost")
    found = parse("rediss://me:p%40ss%2F@[::1]:7000/3?namespace=shop&lease=0.5&limit=1000")
    assert found == Address("::1", 7000, 3, found.tls, "me", "p@ss/", "shop", lease=0.5, limit=1000)
    assert found.tls.check_hostname
    assert str(found) == "[::1]:7000"
    assert "p@ss" not in repr(found)


@pytest.mark.parametrize(
    "url",
    [
        "localhost:hunter2",
        "http://:hunter2@localhost",
        "valkey://:hunter2",
        "valkey://hunter2@localhost",
        "valkey://:hunter2@localhost:0",
        "valkey://:hunter2@localhost:70000",
        "valkey://:hunter2@[::1",
        "valkey://:hunter2@a..b",
        "valkey://me:12/hunter2@localhost",
        "valkey://me:12?hunter2@localhost",
        "valkey://me:12#hunter2@localhost",
        "valkey://localhost/hunter2",
        "valkey://localhost?password=hunter2",
        "valkey://localhost?lease=hunter2",
        "valkey://localhost?lease=nan",
        "valkey://localhost?limit=1",
        "valkey://localhost?namespace=hunter2'",
        "valkey://localhost?ca=/dev/null",
        "valkeys://localhost?ca=hunter2",
        "valkeys://localhost?ca=/dev/null",
        "valkeys://localhost?cert=/dev/null",
        "valkeys://localhost?cert=/dev/null&key=hunter2",
    ],
)
def test_a_bad_url_is_refused_without_being_quoted(url):
    with pytest.raises(BadAddress) as refusal:
        parse(url)
    assert "hunter2" not in str(refusal.value)


def test_a_bad_url_is_wrong_usage(write):
    write("a.dats", "implement main0 () = thread_create(llam () => ())")
    status, _, errors = datsc("run", "--cluster", "localhost", "a.dats")
    assert status == 2
    assert errors.startswith("error: a cluster's URL has the form valkey://")


def test_a_misplaced_option_is_named_without_its_url():
    status, _, errors = datsc("check", "--cluster=valkey://:hunter2@localhost", "a.dats")
    assert status == 2
    assert errors.endswith("unrecognized argument: --cluster\n")


def test_a_url_in_place_of_a_file_is_not_quoted():
    status, _, errors = datsc("run", "valkey://:hunter2@localhost", "a.dats")
    assert status == 2
    assert "--cluster" in errors
    assert "hunter2" not in errors


def test_passwords(cluster):
    cluster.use_own_server("--requirepass", "open/sesame")
    place = f"127.0.0.1:{cluster.server.port}"
    right, wrong, none = (
        cluster.start("worker", "ada", base=f"valkey://{credentials}{place}/2")
        for credentials in (":open%2Fsesame@", ":hunter2@", "")
    )
    right.expect("ready")
    client = cluster.start("names", "", 1, base=f"valkey://default:open%2Fsesame@{place}/2")
    assert client.finish() == (0, ["ada"], "")
    for refused in (wrong, none):
        status, lines, errors = refused.finish()
        assert (status, lines) == (1, [])
        assert f"error: the server at {place} refuses" in errors
        assert "hunter2" not in errors


def test_the_documented_account_is_confined_to_its_namespace(cluster):
    page = (Path(__file__).parents[2] / "docs/deployment.md").read_text(encoding="utf-8")
    (account,) = re.findall(r"ACL SETUSER .*", page)
    server = cluster.use_own_server()
    assert server.command(account) == "OK"
    base = f"valkey://shop:PASSWORD@127.0.0.1:{server.port}"
    cluster.worker(base=base, namespace="shop")
    assert cluster.start("names", "", 1, base=base, namespace="shop").finish() == (0, ["ada"], "")
    status, _, errors = cluster.start("names", "", 1, base=base, namespace="bank").finish()
    assert status == 1
    assert "refuses" in errors
    assert "permission" in errors.lower()


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl is needed to make certificates")
def test_tls_with_certificates_on_both_sides(cluster, tmp_path):
    def certificate(name, *options):
        paths = tmp_path / f"{name}.crt", tmp_path / f"{name}.key"
        command = ["openssl", "req", "-x509", "-nodes", "-newkey", "ec", "-subj", f"/CN={name}"]
        command += ["-pkeyopt", "ec_paramgen_curve:P-256", "-out", paths[0], "-keyout", paths[1]]
        subprocess.run([*command, *options], check=True, capture_output=True)
        return paths

    ca, ca_key = certificate("authority")
    signed = ["-CA", ca, "-CAkey", ca_key, "-addext", "basicConstraints=CA:FALSE"]
    cert, key = certificate("node", *signed, "-addext", "subjectAltName=IP:127.0.0.1")
    port = free_port()
    files = ["--tls-cert-file", cert, "--tls-key-file", key, "--tls-ca-cert-file", ca]
    cluster.use_own_server("--tls-port", port, *files)
    options = {"base": f"valkeys://127.0.0.1:{port}", "cert": cert, "key": key}
    distrustful = cluster.start("names", "", 1, ca=certificate("other")[0], **options)
    cluster.worker(ca=ca, **options)
    assert cluster.start("names", "", 1, ca=ca, **options).finish() == (0, ["ada"], "")
    status, lines, errors = distrustful.finish()
    assert (status, lines) == (1, [])
    assert "certificate" in errors


def test_a_user_with_an_empty_password_has_that_users_rights(cluster):
    server = cluster.use_own_server()
    assert server.command("ACL SETUSER shop on nopass ~datsc:shop:* &datsc:shop:* +@all") == "OK"
    assert server.command("ACL SETUSER guarded on >hunter2 ~* &* +@all") == "OK"
    shop, guarded = (f"valkey://{user}:@127.0.0.1:{server.port}" for user in ("shop", "guarded"))
    cluster.worker(base=shop, namespace="shop")
    assert server.command("CLIENT LIST").count("user=shop") == 3
    for base, reason in ((shop, "NOPERM"), (guarded, "WRONGPASS")):
        status, _, errors = cluster.start("worker", "bob", base=base, namespace="bank").finish()
        assert status == 1
        assert f"refuses: {reason}" in errors


@pytest.mark.parametrize("host", ["auth.example", "certificates.example"])
def test_a_host_is_tried_again_whatever_its_name(cluster, monkeypatch, host):
    connect, failures = socket.create_connection, [1, 2]

    def resolving_late(place, timeout):
        if place[0] == host and failures and failures.pop():
            raise socket.gaierror(socket.EAI_AGAIN, f"cannot resolve {host}")
        return connect(("127.0.0.1", place[1]), timeout)

    monkeypatch.setattr(socket, "create_connection", resolving_late)  # in the fork too
    cluster.worker(base=f"valkey://{host}:{cluster.server.port}")
