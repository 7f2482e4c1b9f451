"""A port that stays the same while the daemon behind it comes and goes."""
import contextlib
import socket
import threading


def pump(source, sink):
    with contextlib.suppress(OSError):
        while data := source.recv(65536):
            sink.sendall(data)
    with contextlib.suppress(OSError):
        sink.shutdown(socket.SHUT_RDWR)


class Relay:
    def __init__(self, daemon):
        self.daemon = daemon
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self.listener.getsockname()[1]}"
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        with contextlib.suppress(OSError):
            while True:
                client, _ = self.listener.accept()
                threading.Thread(target=self.serve, args=[client], daemon=True).start()

    def serve(self, client):
        daemon = self.daemon
        with client, contextlib.suppress(OSError):
            if daemon is not None:
                with daemon.socket() as server:
                    threading.Thread(target=pump, args=[client, server], daemon=True).start()
                    pump(server, client)

    def close(self):
        self.listener.shutdown(socket.SHUT_RDWR)
        self.listener.close()
