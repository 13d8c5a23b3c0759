# The image of every host under "--runtime docker". Batonnet builds it on first use, from a context that holds its
# bundled programs. The base is any Debian or Ubuntu that has Node LEAST_NODE or later, or whose packages do.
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
ARG LEAST_NODE
RUN version="$(node -p process.versions.node)"; \
    printf '%s\n' "$LEAST_NODE" "$version" | sort --version-sort --check=quiet \
    || { echo "The base has Node $version, not $LEAST_NODE or later." >&2; exit 1; }

COPY programs /opt/batonnet
WORKDIR /opt/batonnet
ARG COMPILE_PROGRAMS
# conda-forge's Node has uv.h one folder up from its other headers.
RUN include="$(node -p 'path.join(process.execPath, "../../include")')" \
    && cc -O2 -Wall -shared -fPIC -I "$include/node" -I "$include" -o addon.node addon.c \
    && cc -O2 -Wall -shared -fPIC -o preload.so preload.c \
    && ${COMPILE_PROGRAMS}
