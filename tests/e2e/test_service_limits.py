"""The stated limits of the services hold under a cap on memory and time, and stop nobody else."""
import base64
import socket
import sqlite3
from contextlib import closing

from limits import KIB, MIB, capped
from service_support import (GET_MASTER_LIST, ServiceTest, element, envelope, free_port, message,
                             wait_until)
from support import HANG_SECONDS

LIMIT = 16 * MIB
CAP = capped(256 * MIB, 10, stack=256 * KIB)
HEADER = b"POST /dv HTTP/1.1\r\nHost: x\r\nContent-Type: text/xml\r\n"


def has_ended(connection):
    try:
        return connection.recv(4096) == b""
    except ConnectionResetError:
        return True


def takes_a_byte(connection):
    try:
        return connection.send(b"x") == 1
    except ConnectionError:
        return False


class Server(ServiceTest):
    """Each server must also end cleanly, which one that met its cap does not."""

    def setUp(self):
        super().setUp()
        self.pki = self.init()

    def start(self, *options):
        self.server = self.serve(self.pki, *options, **CAP)

    def open(self, start):
        connection = socket.create_connection(("127.0.0.1", self.server.port), HANG_SECONDS)
        self.addCleanup(connection.close)
        connection.sendall(start)
        return connection

    def code(self, body, path="/dv"):
        return element(self.server.post(path, body)[1], "returnCode")

    def store(self, statement, rows):
        with closing(sqlite3.connect(self.pki / "pki.sqlite")) as database, database:
            database.executemany(statement, rows)

    def test_the_size_of_a_body(self):
        self.start("--insecure-http")
        fitting = GET_MASTER_LIST.ljust(LIMIT)
        self.assertEqual(self.code(fitting), "ok_list_available")
        largest = base64.b64encode(bytes(LIMIT // 4 * 3 - KIB)).decode()
        request = message("GetSectorPublicKey", f"<sectorID>{largest}</sectorID>")
        self.assertEqual(self.code(request), "failure_sectorID_unknown")
        status, reply = self.server.post("/dv", iter([fitting, b" "]))
        self.assertEqual((status, element(reply, "faultstring")),
                         (413, "the limit of a message is 16 MiB"))
        declared = self.open(HEADER + b"Content-Length: %d\r\n\r\n" % (LIMIT + 1))
        self.assertIn(b" 413 ", declared.recv(100))

    def test_large_bodies_at_once(self):
        self.start("--insecure-http", "--stall", HANG_SECONDS)
        all_but_a_byte = (HEADER + b"Content-Length: %d\r\n\r\n" % LIMIT +
                          GET_MASTER_LIST.ljust(LIMIT - 1))
        senders = [self.open(all_but_a_byte) for _ in range(16)]
        self.assertEqual(self.code(GET_MASTER_LIST), "ok_list_available")
        statuses = [each.send(b" ") and each.recv(12)[-3:] for each in senders]
        self.assertEqual(set(statuses), {b"200", b"503"})
        self.assertEqual(self.code(GET_MASTER_LIST.ljust(LIMIT)), "ok_list_available")

    def test_markup_in_any_encoding(self):
        self.start("--insecure-http")
        entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
        many = envelope("<a/>" * (LIMIT // 16)).decode()
        for body, cause in (
                (f'<!DOCTYPE e [<!ENTITY e0 "a">{entities}]>'.encode() + envelope("&e9;"),
                 "DOCTYPE"),
                (envelope("<a>" * 62 + "</a>" * 62), "no message"),
                (envelope("<a>" * 63 + "</a>" * 63), "more than 64 deep"),
                (envelope("<a>" * 40), "malformed"),
                (envelope("<a>" * MIB), "4096"),
                (envelope("<a %s/>" % " ".join(f"a{n}=''" for n in range(5000))), "4096"),
                (many.encode("utf-16"), "4096"),
                (b'<?xml version="1.0" encoding="UTF-7"?>' +
                 many.replace("<", "+ADw-").encode(), "UTF-8"),
                (('<?xml version="1.0" encoding="IBM037"?>' + many).encode("cp037"), "UTF-8")):
            status, reply = self.server.post("/dv", body)
            self.assertEqual(status, 500)
            self.assertIn(cause, element(reply, "faultstring"))
        for encoding in ("utf-8", "UTF-16", "ISO-8859-1", "us-ascii", "windows-1252"):
            text = f'<?xml version="1.0" encoding="{encoding}"?>{GET_MASTER_LIST.decode()}'
            self.assertEqual(self.code(text.encode(encoding)), "ok_list_available")

    def test_stalled_clients_hold_up_nobody(self):
        self.start("--stall", HANG_SECONDS * 2)
        stalled = [self.open(b"\x16\x03") for _ in range(300)]
        self.assertEqual(self.code(GET_MASTER_LIST), "ok_list_available")
        self.assertTrue(has_ended(stalled[0]))

    def test_silent_and_dripping_clients_are_dropped(self):
        self.start("--insecure-http", "--stall", 1)
        silent = self.open(b"")
        dripping = [self.open(HEADER + b"X: "),
                    self.open(HEADER + b"Content-Length: 1000000\r\n\r\n")]
        wait_until(lambda: not [each for each in dripping if takes_a_byte(each)])
        self.assertTrue(has_ended(silent))

    def test_pending_callbacks(self):
        url = self.mock(lambda body: (500, {}, b"")).url
        self.call("service", "register", self.pki, "anonymous", "--callback", url)
        self.start("--insecure-http")
        self.store("INSERT INTO jobs (client, role, origin, url, request, due)"
                   " VALUES ('anonymous', 'dv', '', ?, ?, 1 << 62)", [(url, GET_MASTER_LIST)] * 999)
        offer = message("GetMasterList", "<callbackIndicator>callback_possible</callbackIndicator>"
                        "<messageID><t:messageID>1</t:messageID></messageID>"
                        f"<responseURL><t:string>{url}</t:string></responseURL>")
        self.assertEqual([self.code(offer), self.code(offer), self.code(GET_MASTER_LIST)],
                         ["ok_syntax", "failure_internal_error", "ok_list_available"])
        self.assertIn("1000 callbacks", self.server.log.read_text())

    def test_the_reach_of_a_delta_list(self):
        """The CVCA hands out points as they are stored, so made-up ones do."""
        def since(version):
            return self.code(message(
                "GetBlackList", "<callbackIndicator>callback_not_possible</callbackIndicator>"
                "<deltaIndicator>delta_list</deltaIndicator><deltaBase><t:deltaBase>"
                f"{base64.b64encode(bytes([version])).decode()}</t:deltaBase></deltaBase>"),
                "/cvca")

        self.store("INSERT INTO black_lists VALUES (?, ?)", [(n, bytes([n])) for n in range(3, 21)])
        self.start("--insecure-http")
        self.assertEqual([since(3), since(4)], ["ok_complete_list", "ok_list_available"])
        self.store("INSERT INTO revocations VALUES (?, ?, NULL)",
                   [(b"\4" + n.to_bytes(64, "big"), 20 if n else 19) for n in range(50001)])
        self.assertEqual([since(18), since(19)], ["ok_complete_list", "ok_list_available"])


class Client(ServiceTest):
    def test_what_is_typed_is_sent_in_any_order_or_refused(self):
        mock = self.mock(lambda body: (404, {}, b""))
        call = ("service", "call", mock.url, "GetBlackList", "--role", "dv", "--unchecked")
        typed = ["deltaIndicator=complete_list", "callbackIndicator=callback_not_possible",
                 "deltaBase=01", "responseURL=http://127.0.0.1/back"]
        for arguments in (typed, typed[::-1]):
            self.call(*call, *arguments, status=1)
            body = mock.next_body()
            self.assertEqual([f"{name}={element(body, name)}"
                              for name in ("deltaIndicator", "callbackIndicator")], typed[:2])
        self.assertIn("given twice", self.refused(*call, "deltaBase=01", "deltaBase=02"))
        self.assertIn("--callback sets", self.refused(
            *call, "messageID=7", "--callback", f"http://127.0.0.1:{free_port()}/back"))

    def test_deep_nesting_is_refused_in_our_own_words(self):
        mock = self.mock(lambda body: (200, {}, envelope("<a>" * 3000)))
        self.assertIn("nested more than 64 deep", self.refused(
            "service", "call", mock.url, "GetMasterList", "--role", "dv", status=1))

    def test_a_reply_has_the_same_limits(self):
        for body, status, cause in ((bytes(LIMIT + 1), 3, "limit of 16 MiB"),
                                    (envelope("<a>" * MIB), 1, "4096"),
                                    (b"<!DOCTYPE e>" + envelope(""), 1, "DOCTYPE")):
            url = self.mock(lambda _: (200, {}, body)).url
            self.assertIn(cause, self.call("service", "call", url, "GetMasterList", "--role", "dv",
                                           status=status, **CAP).stderr)
