# All of Batonnet in one container, for macOS, Windows and Codespaces. docs/install.md has the command that runs it.
# ("--runtime docker" is another thing: it makes a container for each host, from emulator/runtimes/docker/Dockerfile.)

# Any Debian or Ubuntu image with Node and npm. The default exists for both x86-64 and arm64.
ARG BASE=node:22-bookworm-slim
FROM ${BASE}
USER root
# Node's own images have this user already.
RUN id node >/dev/null 2>&1 || useradd --create-home --non-unique --uid 1000 node

WORKDIR /opt/batonnet
COPY . .
# --tests adds the labs' tools, such as tshark, which the user could not install later.
# The second set-up fails the build if canvas or pcap is missing, where the first only warns.
RUN node scripts/setup.js --tests \
    && node scripts/setup.js --figures --monitor \
    && node scripts/unpack.js --extras \
    && chmod -R a+rX /opt/batonnet \
    && rm -rf /var/lib/apt/lists/* /root/.npm
ENV PATH=/opt/batonnet/bin:${PATH}

# The user's folder is mounted here, so topologies are read from it and results are written to it.
RUN mkdir -p /work && chown node /work
WORKDIR /work
USER node
CMD ["batonnet", "run", "/opt/batonnet/topologies/examples/demo.yaml"]
