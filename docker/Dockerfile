# From the top of the source tree: docker build -f docker/Dockerfile -t scansearch .
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS build
RUN apt-get update && apt-get install -y --no-install-recommends \
        autoconf automake gcc help2man libc6-dev make pkg-config libcurl4-gnutls-dev \
        libjansson-dev libmicrohttpd-dev libpng-dev libpq-dev libsqlite3-dev libyaml-dev
WORKDIR /source
COPY . .
RUN autoreconf -i && mkdir /build && cd /build && /source/configure CFLAGS=-O2 \
    && make -j"$(nproc)" && make install-strip DESTDIR=/installed

FROM ${BASE}
RUN apt-get update && apt-get install -y --no-install-recommends \
        libcurl3-gnutls libjansson4 libmicrohttpd12 libpng16-16 libpq5 libsqlite3-0 libyaml-0-2 \
    && apt-get clean && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --no-create-home --shell /usr/sbin/nologin scansearch \
    && install -d -o scansearch -g scansearch /data
COPY --from=build /installed/usr/local/bin/ /usr/local/bin/
USER 10001:10001
# On this address the daemon starts only with a token file, or if strangers are allowed.
ENV SCANSEARCHD_LISTEN=0.0.0.0:8080 \
    SCANSEARCHD_STORE=/data/sessions.db \
    SCANSEARCH_URL=http://127.0.0.1:8080
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s CMD ["scansearch", "health", "--patience", "0"]
ENTRYPOINT ["scansearchd"]
