FROM python:3.13-slim AS build
WORKDIR /src
COPY . .
RUN python -m venv /opt/ldml && /opt/ldml/bin/pip install --no-cache-dir -c constraints.txt .

FROM python:3.13-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends tesseract-ocr tesseract-ocr-rus \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/ldml /opt/ldml
RUN useradd --system --uid 10001 --home-dir /data --create-home ldml
ENV PATH=/opt/ldml/bin:$PATH
USER ldml
WORKDIR /data
EXPOSE 8000
CMD ["ldml", "serve", "--host", "0.0.0.0"]
