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
      libamd2 libsqlite3-0 \
 && rm -rf /var/lib/apt/lists/*
COPY --from=build /src/build/bin/saddle /src/build/bin/saddled /usr/local/bin/
USER 65532:65532
EXPOSE 50051
HEALTHCHECK --interval=10s CMD ["saddled", "--probe", "127.0.0.1:50051"]
ENTRYPOINT ["saddled"]
CMD ["--listen", "0.0.0.0:50051"]
