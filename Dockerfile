ARG BASE=debian:bookworm-slim

FROM ${BASE} AS build
WORKDIR /src
COPY scripts/deps scripts/
RUN scripts/deps product
COPY . .
RUN scripts/build && strip build/bin/*

FROM ${BASE}
RUN apt-get update \
 && apt-get install -y --no-install-recommends libgrpc++1.51 libopenblas0-pthread \
      libamd2 libcamd2 coinor-libclp1 coinor-libcbc3 libqd0v5 libsqlite3-0 libpq5 \
      libprometheus-cpp-core1.0 libpugixml1v5 libutf8proc2 libarchive13 libexpat1 libcpp-httplib0.11 \
 && rm -rf /var/lib/apt/lists/* \
 && install -d -o 65532 -g 65532 /data
COPY --from=build /src/build/bin/saddle /src/build/bin/saddled /usr/local/bin/
USER 65532:65532
VOLUME /data
# As it stands this refuses to start: give TLS and tokens, or --insecure.
ENV SADDLED_LISTEN=0.0.0.0:50051 \
    SADDLED_HEALTH_LISTEN=127.0.0.1:50052 \
    SADDLED_STORE=sqlite:/data/saddle.db
# The second is for --http-listen 0.0.0.0:8080, which is off by default.
EXPOSE 50051 8080
HEALTHCHECK --interval=10s CMD ["saddled", "--probe", "127.0.0.1:50052"]
ENTRYPOINT ["saddled"]
