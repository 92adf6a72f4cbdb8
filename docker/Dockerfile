# From the top of the checkout: docker build -f docker/Dockerfile -t mmemu .
# BASE is a Debian or Ubuntu image.
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS build
WORKDIR /source
COPY scripts/common.sh scripts/packages scripts/
RUN scripts/packages build package
COPY . .
RUN scripts/build package && mv build/mmemu_*.deb /mmemu.deb

FROM ${BASE}
COPY --from=build /mmemu.deb /tmp/
RUN apt-get -q update \
    && DEBIAN_FRONTEND=noninteractive apt-get -q install -y --no-install-recommends /tmp/mmemu.deb \
    && apt-get clean \
    && rm -rf /tmp/mmemu.deb /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --home-dir /data --shell /usr/sbin/nologin mmemu \
    && install -d -o mmemu -g mmemu /data

# A number, so that Kubernetes can tell that it is not root.
USER 10001:10001
WORKDIR /data

# The API is beyond loopback, so a server starts only with MMEMU_TOKEN or MMEMU_NO_AUTH=true.
# The health check finds it by the file, whatever sets its port; /dev/shm is never read-only.
ENV MMEMU_HTTP=0.0.0.0:8080 \
    MMEMU_S1=0.0.0.0:36412 \
    MMEMU_GTPU=0.0.0.0:2152 \
    MMEMU_URL_FILE=/dev/shm/mmemu.url
EXPOSE 8080/tcp 36412/sctp 9899/udp 2152/udp
HEALTHCHECK --interval=5s --timeout=5s --start-period=5s CMD ["mmemu", "health"]

ENTRYPOINT ["mmemu"]
CMD ["serve"]
