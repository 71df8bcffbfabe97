# docker build -t reslot --build-arg COMMIT=$(git rev-parse --short HEAD) .
# docker run -v reslot:/data -p 4222:4222 -p 8080:8080 -e RESLOT_LISTEN_TOKEN -e RESLOT_HTTP_TOKEN reslot
#
# In a container the daemon listens beyond loopback, so it needs both tokens, or RESLOT_INSECURE=true.

ARG GO_IMAGE=docker.io/library/golang:1.26

FROM ${GO_IMAGE} AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION COMMIT
RUN CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X main.release=${VERSION} -X main.commit=${COMMIT}" -o /out/reslot ./cmd/reslot \
    && mkdir /out/data /out/tmp

FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build --chown=65532:65532 /out/data /data
COPY --from=build --chown=65532:65532 /out/tmp /tmp
COPY --from=build /out/reslot /usr/bin/reslot
ENV RESLOT_DATA=/data RESLOT_HTTP=0.0.0.0:8080
USER 65532:65532
VOLUME /data
EXPOSE 4222 8080
ENTRYPOINT ["/usr/bin/reslot"]
# Any other command replaces this one, as in "serve --nats nats://nats:4222".
CMD ["serve", "--listen", "0.0.0.0:4222"]
