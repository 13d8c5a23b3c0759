# The image of every host under "--runtime docker". Batonnet builds it on first use, from a context that holds its
# bundled programs. The base is any Debian or Ubuntu that has Node 20.19 or later, or whose packages do.
ARG BASE
FROM ${BASE}
# First, so that what a failed build leaves has it too.
LABEL batonnet.image=hosts
USER root
ENV PATH=/usr/local/sbin:/usr/sbin:/sbin:${PATH}

# Each word is a program and its package. Only what the base lacks is installed, so a full base needs no network.
ARG PROGRAMS
RUN missing=; \
    for pair in ${PROGRAMS}; do \
      command -v "${pair%=*}" >/dev/null || missing="$missing $(echo "${pair#*=}" | tr , ' ')"; \
    done; \
    [ -z "$missing" ] || { \
      apt-get update \
      && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $missing \
      && rm -rf /var/lib/apt/lists/*; \
    }
RUN node -e 'const [major, minor] = process.versions.node.split(".").map(Number); \
      if (major * 100 + minor < 2019) { console.error(`The base has Node ${process.version}, not 20.19 or later.`); process.exit(1); }'

COPY programs /opt/batonnet
WORKDIR /opt/batonnet
ARG COMPILE_PROGRAMS
RUN headers="$(node -p 'path.join(process.execPath, "../../include/node")')" \
    && cc -O2 -Wall -shared -fPIC -I "$headers" -o addon.node addon.c \
    && cc -O2 -Wall -shared -fPIC -o preload.so preload.c \
    && ${COMPILE_PROGRAMS}
