FROM python:3.12-slim-bookworm AS build
RUN pip install --no-cache-dir uv
WORKDIR /source
COPY . .
RUN UV_PROJECT_ENVIRONMENT=/opt/ductnoise uv sync --frozen --no-dev --no-editable --all-extras --compile-bytecode

FROM python:3.12-slim-bookworm
# Pango sets the PDF's text. DejaVu and Noto CJK have the Latin, Korean and Chinese that the packaged font lacks.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        fonts-dejavu-core fonts-noto-cjk libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 10001 ductnoise \
    && install --directory --owner ductnoise --mode 700 /data
COPY --from=build /opt/ductnoise /opt/ductnoise
ENV PATH=/opt/ductnoise/bin:$PATH DUCTNOISE_DATA=/data PYTHONUNBUFFERED=1
USER 10001
EXPOSE 8000
# http.client, unlike urllib, ignores an http_proxy that Docker or .env hands to the container.
HEALTHCHECK --interval=10s --timeout=5s --start-period=120s \
    CMD ["python", "-c", "import http.client, sys; web = http.client.HTTPConnection('127.0.0.1:8000'); web.request('GET', '/healthz'); sys.exit(web.getresponse().status != 200)"]
CMD ["ductnoise", "serve", "--host", "0.0.0.0"]
