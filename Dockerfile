FROM python:3.11.13-slim-bookworm AS base

FROM base AS build
ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
WORKDIR /build
COPY requirements.lock ./
RUN python -m venv /opt/bakter && /opt/bakter/bin/pip install -r requirements.lock
COPY pyproject.toml README.md LICENSE ./
COPY src src
COPY services services
RUN /opt/bakter/bin/pip install --no-deps . && /opt/bakter/bin/pip check

FROM base
RUN apt-get update \
    && apt-get install -y --no-install-recommends espeak-ng \
    && rm -rf /var/lib/apt/lists/*
RUN groupadd --gid 10001 bakter \
    && useradd --uid 10001 --gid 10001 --no-create-home --home-dir /tmp bakter \
    && install -d -o 10001 -g 10001 -m 700 /data
COPY --from=build /opt/bakter /opt/bakter
# A process writes only to /tmp, and the gateway to /data.
ENV PATH=/opt/bakter/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    XDG_CACHE_HOME=/tmp/cache \
    BAKTER_DATA=/data/gateway \
    BAKTER_SECRETS=/secrets \
    BAKTER_HOST=0.0.0.0 \
    BAKTER_PORT=8470 \
    BAKTER_GRPC_PORT=8471 \
    BAKTER_LINK_PORT=8472 \
    BAKTER_FIELD_PORT=8473 \
    BAKTER_METRICS_PORT=8474
USER 10001:10001
EXPOSE 8470 8471 8472 8473 8474
ENTRYPOINT ["bakter"]
CMD ["--help"]
