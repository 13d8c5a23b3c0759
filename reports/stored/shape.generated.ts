// Written by "npm run generate" from reports/format.ts. Do not edit it.

import { z } from 'zod';

/** The numbers that are no metrics, each by its type and field. */
export type NumberName =
  | 'Results.plannedPoints'
  | 'Shard.index'
  | 'Shard.count'
  | 'LatencyMs.mean'
  | 'LatencyMs.p50'
  | 'LatencyMs.p90'
  | 'LatencyMs.p99'
  | 'LatencyMs.p999'
  | 'LatencyMs.max'
  | 'Slo.errors'
  | 'Topology.admission'
  | 'Failures.probability'
  | 'Failures.repairRequests'
  | 'MonitorSpec.intervalMs'
  | 'MonitorSpec.timeoutMs'
  | 'Capture.snapBytes'
  | 'Capture.largestBytes'
  | 'Link.bitsPerSecond'
  | 'Link.delayMs'
  | 'Link.jitterMs'
  | 'Link.loss'
  | 'Link.queuePackets'
  | 'Limits.cores'
  | 'Limits.memoryBytes'
  | 'Topology.timelineStepMs'
  | 'Heartbeat.intervalMs'
  | 'Heartbeat.timeoutMs'
  | 'Heartbeat.patienceMs'
  | 'Heartbeat.mapIntervalMs'
  | 'Fault.forMs'
  | 'Fault.cpuSpeed'
  | 'Fault.atMs'
  | 'Clients.connections'
  | 'Clients.hedgeMs'
  | 'Clients.count'
  | 'Clients.ports'
  | 'Retries.count'
  | 'Retries.afterMs'
  | 'Retries.backoffMs'
  | 'Retries.budget'
  | 'Frontend.cores'
  | 'Frontend.count'
  | 'Frontend.headTimeoutMs'
  | 'Frontend.cpuSpeed'
  | 'Frontend.queue'
  | 'Decider.cores'
  | 'Decider.cpuSpeed'
  | 'Decider.queue'
  | 'Disk.iops'
  | 'Disk.bytesPerSecond'
  | 'BackendGroup.disks'
  | 'BackendGroup.diskDepth'
  | 'BackendGroup.cores'
  | 'BackendGroup.cacheBytes'
  | 'BackendGroup.largestCachedBytes'
  | 'BackendGroup.cpuSpeed'
  | 'Neighbour.takes'
  | 'Neighbour.staysMs'
  | 'Neighbour.awayMs'
  | 'BackendGroup.count'
  | 'BackendGroup.weight'
  | 'Processes.start'
  | 'Processes.minSpare'
  | 'Processes.maxSpare'
  | 'Processes.max'
  | 'BackendGroup.sockets'
  | 'BackendGroup.backlog'
  | 'Options.tLow'
  | 'Options.tHigh'
  | 'Options'
  | 'PolicySpec.stalenessMs'
  | 'PolicySpec.loadStep'
  | 'Costs.transmitMsPerByte'
  | 'Costs.diskLatencyMs'
  | 'Costs.diskSeekMs'
  | 'Costs.diskMsPerByte'
  | 'Costs.blockBytes'
  | 'Costs.frontendConnectionMs'
  | 'Costs.forwardAckMs'
  | 'PeerCosts.forwardMs'
  | 'PeerCosts.handoffMs'
  | 'PeerCosts.messageMs'
  | 'PeerCosts.sendMs'
  | 'PeerCosts.sendMsPerByte'
  | 'PeerCosts.receiveMs'
  | 'PeerCosts.receiveMsPerByte'
  | 'Fast.nicMs'
  | 'Fast.nicMsPerByte'
  | 'Fast.latencyMs'
  | 'Fast.forwardMs'
  | 'Fast.handoffMs'
  | 'Fast.messageMs'
  | 'Fast.sendMs'
  | 'Fast.sendMsPerByte'
  | 'Fast.receiveMs'
  | 'Fast.receiveMsPerByte'
  | 'Costs.fetchMs'
  | 'Costs.laterRequestMs'
  | 'Costs.connectMs'
  | 'Costs.teardownMs'
  | 'Topology.slowdown'
  | 'Topology.seed'
  | 'Topology.repeat'
  | 'ServiceSpec.constantMs'
  | 'ServiceSpec.exponentialMs'
  | 'Lognormal.meanMs'
  | 'Lognormal.sigma'
  | 'Pareto.meanMs'
  | 'Pareto.alpha'
  | 'Bimodal.fastMs'
  | 'Bimodal.slowMs'
  | 'Bimodal.share'
  | 'ServiceSpec.share'
  | 'WorkloadSpec.warmup.requests'
  | 'WorkloadSpec.warmup.share'
  | 'WorkloadSpec.requests'
  | 'WorkloadSpec.durationMs'
  | 'WorkloadSpec.requestsPerSecond'
  | 'WorkloadSpec.recordedSpeed'
  | 'WorkloadSpec.timeoutMs'
  | 'WorkloadSpec.drainMs'
  | 'GroupingSpec.mostRequests'
  | 'GroupingSpec.connectionGapMs'
  | 'GroupingSpec.batchGapMs'
  | 'PagesSpec.objects'
  | 'PagesSpec.perConnection'
  | 'PagesSpec.related'
  | 'HotSpec.sizeBytes'
  | 'HotSpec.targets'
  | 'HotSpec.share'
  | 'WorkloadSpec.source.copies'
  | 'WorkloadSpec.source.scale'
  | 'ZipfSpec.sizeBytes'
  | 'ZipfSpec.files'
  | 'ZipfSpec.alpha'
  | 'Analytic.hitRatio'
  | 'Analytic.sizeBytes'
  | 'LogOptions.defaultSizeBytes'
  | 'LogOptions.mostMalformed'
  | 'Columns.url'
  | 'Columns.query'
  | 'Columns.size'
  | 'Columns.status'
  | 'Columns.method'
  | 'Columns.time'
  | 'Columns.date'
  | 'Columns.client'
  | 'Columns.site'
  | 'Columns.duration'
  | 'Columns.repeats'
  | 'Environment.cores'
  | 'Environment.memoryBytes'
  | 'PointResult.index'
  | 'Machine.cores'
  | 'Machine.memoryBytes'
  | 'PointResult.errorCauses'
  | 'LatencyDistribution.answered'
  | 'LatencyDistribution.failed'
  | 'LatencyDistribution.unfinished'
  | 'LatencyDistribution.ms'
  | 'LatencyDistribution.counts'
  | 'PointResult.backlog'
  | 'Trial.seed'
  | 'Trial.rate'
  | 'Trial.backlog'
  | 'Trial.corrupt'
  | 'PointResult.busiest.utilization'
  | 'TimelineStep.seconds'
  | 'TimelineStep.throughput'
  | 'TimelineStep.hitRatio'
  | 'TimelineStep.errors'
  | 'TimelineStep.served'
  | 'TimelineStep.loads'
  | 'TimelineEvent.seconds'
  | 'TimelineEvent.cpuSpeed'
  | 'TimelineEvent.forMs'
  | 'TimelineEvent.load'
  | 'CaptureResult.packets'
  | 'CaptureResult.dropped'
  | 'Sequence.clientPort'
  | 'Sequence.steps.ms'
  | 'Sequence.leftOut.after'
  | 'Sequence.leftOut.count'
  | 'MonitorReport.packets'
  | 'MonitorReport.connections'
  | 'MonitorReport.requests'
  | 'MonitorReport.responses'
  | 'MonitorReport.timeouts'
  | 'MonitorReport.statuses'
  | 'MonitorReport.seconds'
  | 'MonitorReport.intervalSeconds'
  | 'MonitorStep.seconds'
  | 'MonitorStep.arrivals'
  | 'MonitorStep.processed'
  | 'MonitorStep.requests'
  | 'MonitorStep.responses'
  | 'MonitorStep.timeouts'
  | 'MonitorStep.arrivalRate'
  | 'MonitorStep.processedRate'
  | 'MonitorStep.concurrent'
  | 'MonitorStep.inBytesPerSecond'
  | 'MonitorStep.outBytesPerSecond'
  | 'Spread.mean'
  | 'Spread.max'
  | 'StateChange.seconds'
  | 'StateChange.noticedSeconds'
  | 'Oddities.notTcp'
  | 'Oddities.damaged'
  | 'Oddities.fragments'
  | 'Oddities.truncated'
  | 'Oddities.retransmitted'
  | 'Oddities.reordered'
  | 'Oddities.backInTime'
  | 'Oddities.gaps'
  | 'Oddities.midStream'
  | 'Oddities.oneSided'
  | 'Oddities.notHttp'
  | 'Fidelity.hostCpu'
  | 'Fidelity.cores'
  | 'PointResult.difference.throughput'
  | 'PointResult.difference.hitRatio'
  | 'PointResult.simulatedWarmup'
  | 'PointResult.singleNodeHitRatio'
  | 'LargestGain.factor'
  | 'LargestGain.sizeBytes'
  | 'LargestGain.hitRatio'
  | 'PointResult.runs.seed';

/** Fields that it does not know are allowed, since a later release may add some. */
export function shapeWith(number: (name: NumberName) => z.ZodType): z.ZodType {
  const FigureSpec = z.looseObject({
    name: z.string(),
    y: z.string(),
    x: z.string().optional(),
    series: z.array(z.string()).optional(),
    where: z.object({}).catchall(z.unknown()).optional(),
    baseline: z.object({}).catchall(z.unknown()).optional(),
    xScale: z.literal(['linear', 'log']).optional(),
    yScale: z.literal(['linear', 'log']).optional(),
    labels: z.object({}).catchall(z.unknown()).optional(),
    title: z.string().optional(),
    xLabel: z.string().optional(),
    yLabel: z.string().optional(),
  });
  const Shard = z.looseObject({ index: number('Shard.index'), count: number('Shard.count') });
  const LatencyMs = z.looseObject({
    mean: number('LatencyMs.mean').optional(),
    p50: number('LatencyMs.p50').optional(),
    p90: number('LatencyMs.p90').optional(),
    p99: number('LatencyMs.p99').optional(),
    p999: number('LatencyMs.p999').optional(),
    max: number('LatencyMs.max').optional(),
  });
  const Slo = z.looseObject({ latencyMs: LatencyMs, errors: number('Slo.errors').optional() });
  const Failures = z.looseObject({
    probability: number('Failures.probability'),
    repairRequests: number('Failures.repairRequests'),
  });
  const MonitorSpec = z.looseObject({
    counters: z.boolean(),
    alert: z.string().optional(),
    intervalMs: number('MonitorSpec.intervalMs').optional(),
    timeoutMs: number('MonitorSpec.timeoutMs').optional(),
  });
  const Capture = z.looseObject({
    snapBytes: number('Capture.snapBytes'),
    largestBytes: number('Capture.largestBytes'),
    nics: z.array(z.string()),
  });
  const Link = z.looseObject({
    bitsPerSecond: number('Link.bitsPerSecond').optional(),
    delayMs: number('Link.delayMs'),
    jitterMs: number('Link.jitterMs'),
    loss: number('Link.loss'),
    queuePackets: number('Link.queuePackets'),
  });
  const Trunk = z.looseObject({ between: z.tuple([z.string(), z.string()]), link: Link });
  const OwnHost = z.looseObject({
    folder: z.string(),
    name: z.string(),
    switch: z.string().optional(),
    link: Link.optional(),
    internalLink: Link.optional(),
    command: z.string().optional(),
  });
  const Limits = z.looseObject({
    cores: number('Limits.cores').optional(),
    memoryBytes: number('Limits.memoryBytes').optional(),
  });
  const Origin = z.looseObject({ link: Link.optional(), limits: Limits.optional() });
  const Heartbeat = z.looseObject({
    intervalMs: number('Heartbeat.intervalMs'),
    timeoutMs: number('Heartbeat.timeoutMs'),
    patienceMs: number('Heartbeat.patienceMs'),
    mapIntervalMs: number('Heartbeat.mapIntervalMs'),
  });
  const Fault = z.looseObject({
    forMs: number('Fault.forMs').optional(),
    cpuSpeed: number('Fault.cpuSpeed').optional(),
    network: z.literal(['external', 'internal']).optional(),
    link: Link.optional(),
    atMs: number('Fault.atMs'),
    kind: z.literal(['add', 'crash', 'cut', 'drain', 'reshape', 'restart', 'restore', 'slow', 'stop']),
    host: z.string(),
  });
  const Retries = z.looseObject({
    count: number('Retries.count'),
    afterMs: number('Retries.afterMs').optional(),
    backoffMs: number('Retries.backoffMs'),
    budget: number('Retries.budget').optional(),
  });
  const Clients = z.looseObject({
    connections: number('Clients.connections'),
    hedgeMs: number('Clients.hedgeMs').optional(),
    count: number('Clients.count'),
    ports: number('Clients.ports').optional(),
    switch: z.string().optional(),
    link: Link.optional(),
    limits: Limits.optional(),
    retries: Retries.optional(),
  });
  const Frontend = z.looseObject({
    cores: number('Frontend.cores').optional(),
    count: number('Frontend.count').optional(),
    forwarder: z.literal(['kernel']).optional(),
    standby: z.literal([true]).optional(),
    headTimeoutMs: number('Frontend.headTimeoutMs'),
    proxy: z
      .union([
        z.looseObject({ name: z.literal(['command']), command: z.string(), folder: z.string() }),
        z.looseObject({ name: z.literal(['haproxy']), balance: z.string() }),
      ])
      .optional(),
    cpuSpeed: z.union([number('Frontend.cpuSpeed'), z.literal(['unlimited'])]),
    queue: number('Frontend.queue'),
    internalLink: Link.optional(),
    limits: Limits.optional(),
    link: Link.optional(),
  });
  const Decider = z.looseObject({
    cores: number('Decider.cores').optional(),
    cpuSpeed: z.union([number('Decider.cpuSpeed'), z.literal(['unlimited'])]),
    queue: number('Decider.queue'),
    internalLink: Link.optional(),
    limits: Limits.optional(),
  });
  const Disk = z.looseObject({
    iops: number('Disk.iops').optional(),
    bytesPerSecond: number('Disk.bytesPerSecond').optional(),
  });
  const ReplacementModule = z.looseObject({ path: z.string(), options: z.object({}).catchall(z.unknown()) });
  const Own = z.looseObject({
    command: z.string().optional(),
    image: z.string().optional(),
    folder: z.string(),
  });
  const Neighbour = z.looseObject({
    takes: number('Neighbour.takes'),
    staysMs: number('Neighbour.staysMs'),
    awayMs: number('Neighbour.awayMs'),
  });
  const Processes = z.looseObject({
    start: number('Processes.start'),
    minSpare: number('Processes.minSpare'),
    maxSpare: number('Processes.maxSpare'),
    max: number('Processes.max'),
  });
  const BackendGroup = z.looseObject({
    storage: z.literal(['real']).optional(),
    disk: Disk.optional(),
    disks: number('BackendGroup.disks'),
    diskDepth: number('BackendGroup.diskDepth').optional(),
    scheduling: z.literal(['shared']).optional(),
    cores: number('BackendGroup.cores').optional(),
    cacheBytes: number('BackendGroup.cacheBytes'),
    largestCachedBytes: number('BackendGroup.largestCachedBytes'),
    replacementModule: ReplacementModule.optional(),
    replacement: z.string(),
    own: Own.optional(),
    cpuSpeed: z.union([number('BackendGroup.cpuSpeed'), z.literal(['unlimited'])]),
    neighbour: Neighbour.optional(),
    server: z.literal(['apache', 'builtin', 'nginx', 'own']),
    count: number('BackendGroup.count'),
    weight: number('BackendGroup.weight'),
    gms: z.boolean(),
    link: Link.optional(),
    internalLink: Link.optional(),
    docroot: z.string().optional(),
    accessLog: z.boolean().optional(),
    region: z.string().optional(),
    processes: Processes.optional(),
    sockets: number('BackendGroup.sockets').optional(),
    backlog: number('BackendGroup.backlog').optional(),
    limits: Limits.optional(),
  });
  const Module = z.looseObject({ path: z.string(), options: z.object({}).catchall(z.unknown()) });
  const Options = z
    .object({ tLow: number('Options.tLow'), tHigh: number('Options.tHigh') })
    .catchall(number('Options'));
  const PolicySpec = z.looseObject({
    module: Module.optional(),
    name: z.string(),
    options: Options,
    stalenessMs: number('PolicySpec.stalenessMs'),
    loadStep: number('PolicySpec.loadStep'),
  });
  const PeerCosts = z.looseObject({
    forwardMs: number('PeerCosts.forwardMs'),
    handoffMs: number('PeerCosts.handoffMs'),
    messageMs: number('PeerCosts.messageMs'),
    sendMs: number('PeerCosts.sendMs'),
    sendMsPerByte: number('PeerCosts.sendMsPerByte'),
    receiveMs: number('PeerCosts.receiveMs'),
    receiveMsPerByte: number('PeerCosts.receiveMsPerByte'),
  });
  const Fast = z.looseObject({
    nicMs: number('Fast.nicMs'),
    nicMsPerByte: number('Fast.nicMsPerByte'),
    latencyMs: number('Fast.latencyMs'),
    forwardMs: number('Fast.forwardMs'),
    handoffMs: number('Fast.handoffMs'),
    messageMs: number('Fast.messageMs'),
    sendMs: number('Fast.sendMs'),
    sendMsPerByte: number('Fast.sendMsPerByte'),
    receiveMs: number('Fast.receiveMs'),
    receiveMsPerByte: number('Fast.receiveMsPerByte'),
  });
  const Costs = z.looseObject({
    transmitMsPerByte: number('Costs.transmitMsPerByte'),
    diskLatencyMs: number('Costs.diskLatencyMs'),
    diskSeekMs: number('Costs.diskSeekMs'),
    diskMsPerByte: number('Costs.diskMsPerByte'),
    blockBytes: number('Costs.blockBytes'),
    frontendConnectionMs: number('Costs.frontendConnectionMs'),
    forwardAckMs: number('Costs.forwardAckMs'),
    repeatsConnection: z.boolean(),
    persistenceSaves: z.boolean(),
    slow: PeerCosts,
    fast: Fast,
    fetchMs: number('Costs.fetchMs').optional(),
    laterRequestMs: number('Costs.laterRequestMs').optional(),
    connectMs: number('Costs.connectMs'),
    teardownMs: number('Costs.teardownMs'),
  });
  const Hardware = z.looseObject({ base: z.string(), costs: Costs.optional() });
  const Lognormal = z.looseObject({ meanMs: number('Lognormal.meanMs'), sigma: number('Lognormal.sigma') });
  const Pareto = z.looseObject({ meanMs: number('Pareto.meanMs'), alpha: number('Pareto.alpha') });
  const Bimodal = z.looseObject({
    fastMs: number('Bimodal.fastMs'),
    slowMs: number('Bimodal.slowMs'),
    share: number('Bimodal.share'),
  });
  const ServiceSpec = z.looseObject({
    constantMs: number('ServiceSpec.constantMs').optional(),
    exponentialMs: number('ServiceSpec.exponentialMs').optional(),
    lognormal: Lognormal.optional(),
    pareto: Pareto.optional(),
    bimodal: Bimodal.optional(),
    isRecorded: z.boolean(),
    share: number('ServiceSpec.share'),
    isCacheable: z.boolean(),
  });
  const GroupingSpec = z.looseObject({
    mostRequests: number('GroupingSpec.mostRequests'),
    connectionGapMs: number('GroupingSpec.connectionGapMs'),
    batchGapMs: number('GroupingSpec.batchGapMs'),
  });
  const PagesSpec = z.looseObject({
    objects: number('PagesSpec.objects'),
    perConnection: number('PagesSpec.perConnection'),
    related: number('PagesSpec.related').optional(),
  });
  const HotSpec = z.looseObject({
    sizeBytes: number('HotSpec.sizeBytes'),
    targets: number('HotSpec.targets'),
    share: number('HotSpec.share'),
  });
  const ZipfSpec = z.looseObject({
    sizeBytes: number('ZipfSpec.sizeBytes'),
    files: number('ZipfSpec.files'),
    alpha: number('ZipfSpec.alpha'),
  });
  const Analytic = z.looseObject({
    hitRatio: number('Analytic.hitRatio'),
    sizeBytes: number('Analytic.sizeBytes'),
  });
  const Columns = z.looseObject({
    url: z.union([number('Columns.url'), z.string()]).optional(),
    query: z.union([number('Columns.query'), z.string()]).optional(),
    size: z.union([number('Columns.size'), z.string()]).optional(),
    status: z.union([number('Columns.status'), z.string()]).optional(),
    method: z.union([number('Columns.method'), z.string()]).optional(),
    time: z.union([number('Columns.time'), z.string()]).optional(),
    date: z.union([number('Columns.date'), z.string()]).optional(),
    client: z.union([number('Columns.client'), z.string()]).optional(),
    site: z.union([number('Columns.site'), z.string()]).optional(),
    duration: z.union([number('Columns.duration'), z.string()]).optional(),
    repeats: z.union([number('Columns.repeats'), z.string()]).optional(),
  });
  const LogOptions = z.looseObject({
    defaultSizeBytes: number('LogOptions.defaultSizeBytes').optional(),
    mostMalformed: number('LogOptions.mostMalformed').optional(),
    durationUnit: z.literal(['microseconds', 'milliseconds', 'nanoseconds', 'seconds']).optional(),
    format: z.string().optional(),
    columns: Columns.optional(),
    timeFormat: z
      .literal([
        'day-first',
        'microseconds',
        'milliseconds',
        'month-first',
        'nanoseconds',
        'seconds',
        'spreadsheet',
      ])
      .optional(),
  });
  const WorkloadSpec = z.looseObject({
    check: z.literal(['status']).optional(),
    urls: z.literal(['logged']).optional(),
    service: ServiceSpec.optional(),
    warmup: z.union([
      z.looseObject({ requests: number('WorkloadSpec.warmup.requests') }),
      z.looseObject({ share: number('WorkloadSpec.warmup.share') }),
    ]),
    warmupEngine: z.literal(['simulate']).optional(),
    requests: number('WorkloadSpec.requests').optional(),
    durationMs: number('WorkloadSpec.durationMs').optional(),
    requestsPerSecond: number('WorkloadSpec.requestsPerSecond').optional(),
    seeksMaxRate: z.literal([true]).optional(),
    recordedSpeed: number('WorkloadSpec.recordedSpeed').optional(),
    timeoutMs: number('WorkloadSpec.timeoutMs'),
    drainMs: number('WorkloadSpec.drainMs').optional(),
    grouping: GroupingSpec.optional(),
    pages: PagesSpec.optional(),
    hot: HotSpec.optional(),
    protocol: z.literal(['http/1.0', 'http/1.1']),
    loop: z.literal([true]).optional(),
    source: z.union([
      z.looseObject({ analytic: Analytic }),
      z.looseObject({
        like: z.union([z.array(z.string()), z.string()]),
        copies: number('WorkloadSpec.source.copies'),
      }),
      z.looseObject({ scale: number('WorkloadSpec.source.scale').optional(), preset: z.string() }),
      z.looseObject({ trace: z.union([z.array(z.string()), z.string()]) }),
      z.looseObject({ zipf: ZipfSpec }),
    ]),
    log: LogOptions.optional(),
  });
  const Topology = z.looseObject({
    isInteractive: z.literal([true]).optional(),
    records: z.literal([true]).optional(),
    slo: Slo.optional(),
    admission: z.union([number('Topology.admission'), z.literal(['none'])]).optional(),
    failures: Failures.optional(),
    monitor: MonitorSpec.optional(),
    capture: Capture.optional(),
    links: z.array(Trunk).optional(),
    switches: z.array(z.string()).optional(),
    hosts: z.array(OwnHost).optional(),
    origin: Origin.optional(),
    timelineStepMs: number('Topology.timelineStepMs').optional(),
    heartbeat: Heartbeat.optional(),
    faults: z.array(Fault).optional(),
    persistent: z.literal(['forward', 'rehandoff']).optional(),
    clients: Clients,
    frontend: Frontend,
    dispatcher: Decider,
    backends: z.array(BackendGroup),
    name: z.string(),
    engine: z.literal(['emulate', 'model', 'simulate']),
    architecture: z.literal(['caches', 'dispatcher', 'distributed', 'frontend']),
    policy: PolicySpec,
    mechanism: z.literal(['handoff', 'relay']),
    communication: z.literal(['fast', 'slow']),
    hardware: Hardware,
    slowdown: z.union([number('Topology.slowdown'), z.literal(['auto'])]),
    seed: number('Topology.seed'),
    repeat: number('Topology.repeat'),
    workload: WorkloadSpec.optional(),
  });
  const Environment = z.looseObject({
    shaper: z.string(),
    traceHash: z.string().nullable(),
    topology: Topology,
    versions: z.object({}).catchall(z.string()),
    kernel: z.string(),
    cpu: z.string(),
    cores: number('Environment.cores'),
    memoryBytes: number('Environment.memoryBytes'),
    startedAt: z.string().optional(),
    runtime: z.string().optional(),
    sysctls: z.object({}).catchall(z.object({}).catchall(z.string())).optional(),
  });
  const Machine = z.looseObject({
    versions: z.object({}).catchall(z.string()),
    kernel: z.string(),
    cpu: z.string(),
    cores: number('Machine.cores'),
    memoryBytes: number('Machine.memoryBytes'),
    startedAt: z.string().optional(),
    runtime: z.string().optional(),
    sysctls: z.object({}).catchall(z.object({}).catchall(z.string())).optional(),
  });
  const LatencyDistribution = z.looseObject({
    answered: number('LatencyDistribution.answered'),
    failed: number('LatencyDistribution.failed'),
    unfinished: number('LatencyDistribution.unfinished'),
    ms: z.array(number('LatencyDistribution.ms')),
    counts: z.array(number('LatencyDistribution.counts')),
  });
  const Trial = z.looseObject({
    seed: number('Trial.seed'),
    rate: number('Trial.rate'),
    meetsSlo: z.boolean(),
    sloMisses: z.array(z.string()).optional(),
    backlog: z.array(number('Trial.backlog')),
    corrupt: number('Trial.corrupt').optional(),
  });
  const HostResult = z.looseObject({
    name: z.string(),
    interval95: z
      .looseObject({
        requests: z.number().nullable().optional(),
        cpuSeconds: z.number().nullable().optional(),
        externalTxBytes: z.number().nullable().optional(),
        externalRxBytes: z.number().nullable().optional(),
        internalTxBytes: z.number().nullable().optional(),
        internalRxBytes: z.number().nullable().optional(),
        sanTxBytes: z.number().nullable().optional(),
        sanRxBytes: z.number().nullable().optional(),
        malformedDatagrams: z.number().nullable().optional(),
        movedInFlight: z.number().nullable().optional(),
        cpuUtilization: z.number().nullable().optional(),
        diskUtilization: z.number().nullable().optional(),
        hitRatio: z.number().nullable().optional(),
        realCacheBytes: z.number().nullable().optional(),
        serverMemoryBytes: z.number().nullable().optional(),
        timesCacheFull: z.number().nullable().optional(),
        diskReadBytes: z.number().nullable().optional(),
      })
      .optional(),
    requests: z.number().nullable(),
    cpuSeconds: z.number().nullable(),
    externalTxBytes: z.number().nullable(),
    externalRxBytes: z.number().nullable(),
    internalTxBytes: z.number().nullable(),
    internalRxBytes: z.number().nullable(),
    sanTxBytes: z.number().nullable().optional(),
    sanRxBytes: z.number().nullable().optional(),
    malformedDatagrams: z.number().nullable().optional(),
    movedInFlight: z.number().nullable().optional(),
    cpuUtilization: z.number().nullable().optional(),
    diskUtilization: z.number().nullable().optional(),
    hitRatio: z.number().nullable().optional(),
    realCacheBytes: z.number().nullable().optional(),
    serverMemoryBytes: z.number().nullable().optional(),
    timesCacheFull: z.number().nullable().optional(),
    diskReadBytes: z.number().nullable().optional(),
  });
  const TimelineStep = z.looseObject({
    seconds: number('TimelineStep.seconds'),
    throughput: number('TimelineStep.throughput'),
    hitRatio: number('TimelineStep.hitRatio').nullable(),
    errors: number('TimelineStep.errors'),
    served: z.array(number('TimelineStep.served')),
    loads: z.array(number('TimelineStep.loads').nullable()),
  });
  const TimelineEvent = z.looseObject({
    seconds: number('TimelineEvent.seconds'),
    kind: z.literal([
      'add',
      'crash',
      'cut',
      'drain',
      'found',
      'missed',
      'reshape',
      'restart',
      'restore',
      'slow',
      'stepped down',
      'stop',
      'took over',
    ]),
    host: z.string(),
    network: z.literal(['external', 'internal']).optional(),
    cpuSpeed: number('TimelineEvent.cpuSpeed').optional(),
    forMs: number('TimelineEvent.forMs').optional(),
    by: z.string().optional(),
    load: number('TimelineEvent.load').optional(),
  });
  const CaptureResult = z.looseObject({
    nic: z.string(),
    file: z.string(),
    packets: number('CaptureResult.packets'),
    dropped: number('CaptureResult.dropped'),
    isFull: z.boolean(),
  });
  const Sequence = z.looseObject({
    clientPort: number('Sequence.clientPort'),
    steps: z.array(
      z.looseObject({
        ms: number('Sequence.steps.ms'),
        from: z.string(),
        to: z.string(),
        network: z.literal(['external', 'internal']),
        label: z.string(),
      }),
    ),
    leftOut: z
      .looseObject({ after: number('Sequence.leftOut.after'), count: number('Sequence.leftOut.count') })
      .optional(),
  });
  const Spread = z.looseObject({ mean: number('Spread.mean'), max: number('Spread.max') });
  const MonitorStep = z.looseObject({
    seconds: number('MonitorStep.seconds'),
    arrivals: number('MonitorStep.arrivals'),
    processed: number('MonitorStep.processed'),
    requests: number('MonitorStep.requests'),
    responses: number('MonitorStep.responses'),
    timeouts: number('MonitorStep.timeouts'),
    arrivalRate: number('MonitorStep.arrivalRate'),
    processedRate: number('MonitorStep.processedRate'),
    concurrent: number('MonitorStep.concurrent'),
    inBytesPerSecond: number('MonitorStep.inBytesPerSecond'),
    outBytesPerSecond: number('MonitorStep.outBytesPerSecond'),
    responseMs: Spread.nullable(),
    transferMs: Spread.nullable(),
  });
  const StateChange = z.looseObject({
    seconds: number('StateChange.seconds'),
    noticedSeconds: number('StateChange.noticedSeconds'),
    server: z.string(),
    state: z.literal(['running', 'saturated', 'stopped']),
    cause: z.literal(['capacity', 'crash', 'processes', 'restart', 'sockets', 'unknown']).nullable(),
    evidence: z.string(),
    doubt: z.string().nullable(),
    remedy: z.string().nullable(),
    usedCounters: z.boolean(),
  });
  const Oddities = z.looseObject({
    notTcp: number('Oddities.notTcp'),
    damaged: number('Oddities.damaged'),
    fragments: number('Oddities.fragments'),
    truncated: number('Oddities.truncated'),
    retransmitted: number('Oddities.retransmitted'),
    reordered: number('Oddities.reordered'),
    backInTime: number('Oddities.backInTime'),
    gaps: number('Oddities.gaps'),
    midStream: number('Oddities.midStream'),
    oneSided: number('Oddities.oneSided'),
    notHttp: number('Oddities.notHttp'),
  });
  const MonitorReport = z.looseObject({
    packets: number('MonitorReport.packets'),
    connections: number('MonitorReport.connections'),
    requests: number('MonitorReport.requests'),
    responses: number('MonitorReport.responses'),
    timeouts: number('MonitorReport.timeouts'),
    statuses: z.object({}).catchall(number('MonitorReport.statuses')),
    startedAt: z.string().nullable(),
    seconds: number('MonitorReport.seconds'),
    intervalSeconds: number('MonitorReport.intervalSeconds'),
    series: z.array(MonitorStep),
    states: z.array(StateChange),
    oddities: Oddities,
    warnings: z.array(z.string()),
  });
  const Fidelity = z.looseObject({
    ok: z.boolean(),
    reasons: z.array(z.string()),
    measures: z.object({}).catchall(z.boolean()).optional(),
    doubts: z.array(z.string()).optional(),
    hostCpu: number('Fidelity.hostCpu').optional(),
    cores: number('Fidelity.cores').optional(),
  });
  const Rates = z.looseObject({
    throughput: z.number().nullable(),
    maxRate: z.number().nullable().optional(),
    hitRatio: z.number().nullable(),
    sharedReadRatio: z.number().nullable().optional(),
    byteHitRatio: z.number().nullable().optional(),
    diskReadRatio: z.number().nullable().optional(),
    diskReadsPerRequest: z.number().nullable().optional(),
    realCacheBytes: z.number().nullable().optional(),
    wastedCpuRatio: z.number().nullable().optional(),
    policyMessagesPerRequest: z.number().nullable().optional(),
    forwardedRatio: z.number().nullable(),
    idle: z.number().nullable(),
    heldBackRatio: z.number().nullable().optional(),
    latencyMs: z.looseObject({
      mean: z.number().nullable(),
      p50: z.number().nullable(),
      p90: z.number().nullable().optional(),
      p99: z.number().nullable(),
      p999: z.number().nullable().optional(),
      max: z.number().nullable().optional(),
    }),
    cpuMsPerRequest: z.number().nullable(),
    localHitRatio: z.number().nullable().optional(),
    obliviousRatio: z.number().nullable().optional(),
    loadBroadcastRatio: z.number().nullable().optional(),
    cacheBroadcastRatio: z.number().nullable().optional(),
    passedOnRatio: z.number().nullable().optional(),
    remoteHitRatio: z.number().nullable().optional(),
    failureHitRatio: z.number().nullable().optional(),
    peerMessagesPerRequest: z.number().nullable().optional(),
    peerBytesPerRequest: z.number().nullable().optional(),
    originBytesPerRequest: z.number().nullable().optional(),
    hashing: z
      .looseObject({
        balance: z.number().nullable(),
        moved: z.number().nullable(),
        spread: z.number().nullable(),
      })
      .optional(),
  });
  const LargestGain = z.looseObject({
    factor: number('LargestGain.factor'),
    sizeBytes: number('LargestGain.sizeBytes'),
    hitRatio: number('LargestGain.hitRatio'),
  });
  const PointResult = z.looseObject({
    index: number('PointResult.index'),
    params: z.object({}).catchall(z.unknown()),
    warnings: z.array(z.string()),
    records: z.string().optional(),
    workload: z.looseObject({ description: z.string(), sha256: z.string().optional() }),
    topology: Topology,
    policyHash: z.string().optional(),
    machine: Machine.optional(),
    engine: z.literal(['emulate', 'model', 'simulate']),
    shaper: z.string(),
    errorCauses: z.object({}).catchall(number('PointResult.errorCauses')),
    lowerBounds: z.array(z.string()).optional(),
    latencyDistribution: LatencyDistribution.optional(),
    backlog: z.array(number('PointResult.backlog')).optional(),
    ranOut: z.literal([true]).optional(),
    meetsSlo: z.boolean().optional(),
    sloMisses: z.array(z.string()).optional(),
    search: z.array(Trial).optional(),
    busiest: z
      .looseObject({ part: z.string(), utilization: number('PointResult.busiest.utilization') })
      .optional(),
    hosts: z.array(HostResult),
    timeline: z.array(TimelineStep).optional(),
    events: z.array(TimelineEvent).optional(),
    captures: z.array(CaptureResult).optional(),
    sequence: Sequence.optional(),
    monitor: MonitorReport.optional(),
    fidelity: Fidelity,
    simulated: z
      .looseObject({
        throughput: z.number().nullable(),
        maxRate: z.number().nullable().optional(),
        hitRatio: z.number().nullable(),
        sharedReadRatio: z.number().nullable().optional(),
        byteHitRatio: z.number().nullable().optional(),
        diskReadRatio: z.number().nullable().optional(),
        diskReadsPerRequest: z.number().nullable().optional(),
        realCacheBytes: z.number().nullable().optional(),
        wastedCpuRatio: z.number().nullable().optional(),
        policyMessagesPerRequest: z.number().nullable().optional(),
        forwardedRatio: z.number().nullable(),
        idle: z.number().nullable(),
        heldBackRatio: z.number().nullable().optional(),
        latencyMs: z.looseObject({
          mean: z.number().nullable(),
          p50: z.number().nullable(),
          p90: z.number().nullable().optional(),
          p99: z.number().nullable(),
          p999: z.number().nullable().optional(),
          max: z.number().nullable().optional(),
        }),
        cpuMsPerRequest: z.number().nullable(),
        localHitRatio: z.number().nullable().optional(),
        obliviousRatio: z.number().nullable().optional(),
        loadBroadcastRatio: z.number().nullable().optional(),
        cacheBroadcastRatio: z.number().nullable().optional(),
        passedOnRatio: z.number().nullable().optional(),
        remoteHitRatio: z.number().nullable().optional(),
        failureHitRatio: z.number().nullable().optional(),
        peerMessagesPerRequest: z.number().nullable().optional(),
        peerBytesPerRequest: z.number().nullable().optional(),
        originBytesPerRequest: z.number().nullable().optional(),
        hashing: z
          .looseObject({
            balance: z.number().nullable(),
            moved: z.number().nullable(),
            spread: z.number().nullable(),
          })
          .optional(),
        lowerBounds: z.array(z.string()).optional(),
        interval95: Rates.optional(),
      })
      .optional(),
    difference: z
      .looseObject({
        throughput: number('PointResult.difference.throughput'),
        hitRatio: number('PointResult.difference.hitRatio'),
      })
      .optional(),
    simulatedWarmup: number('PointResult.simulatedWarmup').optional(),
    bottleneck: z.literal(['cpu', 'disk', 'dispatcher', 'internalLink', 'link', 'san']).optional(),
    singleNodeHitRatio: number('PointResult.singleNodeHitRatio').optional(),
    largestGains: z
      .looseObject({ relayOverTraditional: LargestGain, handoffOverRelay: LargestGain })
      .optional(),
    throughput: z.number().nullable(),
    maxRate: z.number().nullable().optional(),
    hitRatio: z.number().nullable(),
    sharedReadRatio: z.number().nullable().optional(),
    byteHitRatio: z.number().nullable().optional(),
    diskReadRatio: z.number().nullable().optional(),
    diskReadsPerRequest: z.number().nullable().optional(),
    realCacheBytes: z.number().nullable().optional(),
    wastedCpuRatio: z.number().nullable().optional(),
    policyMessagesPerRequest: z.number().nullable().optional(),
    forwardedRatio: z.number().nullable(),
    idle: z.number().nullable(),
    heldBackRatio: z.number().nullable().optional(),
    latencyMs: z.looseObject({
      mean: z.number().nullable(),
      p50: z.number().nullable(),
      p90: z.number().nullable().optional(),
      p99: z.number().nullable(),
      p999: z.number().nullable().optional(),
      max: z.number().nullable().optional(),
    }),
    cpuMsPerRequest: z.number().nullable(),
    localHitRatio: z.number().nullable().optional(),
    obliviousRatio: z.number().nullable().optional(),
    loadBroadcastRatio: z.number().nullable().optional(),
    cacheBroadcastRatio: z.number().nullable().optional(),
    passedOnRatio: z.number().nullable().optional(),
    remoteHitRatio: z.number().nullable().optional(),
    failureHitRatio: z.number().nullable().optional(),
    peerMessagesPerRequest: z.number().nullable().optional(),
    peerBytesPerRequest: z.number().nullable().optional(),
    originBytesPerRequest: z.number().nullable().optional(),
    hashing: z
      .looseObject({
        balance: z.number().nullable(),
        moved: z.number().nullable(),
        spread: z.number().nullable(),
      })
      .optional(),
    slowdown: z.number().nullable(),
    requests: z.number().nullable(),
    errors: z.number().nullable(),
    corrupt: z.number().nullable(),
    unfinished: z.number().nullable(),
    retries: z.number().nullable().optional(),
    hedges: z.number().nullable().optional(),
    wasted: z.number().nullable().optional(),
    retransmits: z.number().nullable().optional(),
    listenOverflows: z.number().nullable().optional(),
    measuredSeconds: z.number().nullable(),
    bodyBytes: z.number().nullable(),
    caches: z
      .looseObject({
        failureRequests: z.number().nullable(),
        failureHits: z.number().nullable(),
        peerMessages: z.number().nullable(),
        peerBytes: z.number().nullable(),
        copies: z.number().nullable(),
        originRequests: z.number().nullable(),
        originBytes: z.number().nullable(),
        malformedDatagrams: z.number().nullable(),
        unansweredQueries: z.number().nullable(),
      })
      .optional(),
    interval95: Rates.optional(),
    runs: z
      .array(
        z.looseObject({
          throughput: z.number().nullable(),
          maxRate: z.number().nullable().optional(),
          hitRatio: z.number().nullable(),
          sharedReadRatio: z.number().nullable().optional(),
          byteHitRatio: z.number().nullable().optional(),
          diskReadRatio: z.number().nullable().optional(),
          diskReadsPerRequest: z.number().nullable().optional(),
          realCacheBytes: z.number().nullable().optional(),
          wastedCpuRatio: z.number().nullable().optional(),
          policyMessagesPerRequest: z.number().nullable().optional(),
          forwardedRatio: z.number().nullable(),
          idle: z.number().nullable(),
          heldBackRatio: z.number().nullable().optional(),
          latencyMs: z.looseObject({
            mean: z.number().nullable(),
            p50: z.number().nullable(),
            p90: z.number().nullable().optional(),
            p99: z.number().nullable(),
            p999: z.number().nullable().optional(),
            max: z.number().nullable().optional(),
          }),
          cpuMsPerRequest: z.number().nullable(),
          localHitRatio: z.number().nullable().optional(),
          obliviousRatio: z.number().nullable().optional(),
          loadBroadcastRatio: z.number().nullable().optional(),
          cacheBroadcastRatio: z.number().nullable().optional(),
          passedOnRatio: z.number().nullable().optional(),
          remoteHitRatio: z.number().nullable().optional(),
          failureHitRatio: z.number().nullable().optional(),
          peerMessagesPerRequest: z.number().nullable().optional(),
          peerBytesPerRequest: z.number().nullable().optional(),
          originBytesPerRequest: z.number().nullable().optional(),
          hashing: z
            .looseObject({
              balance: z.number().nullable(),
              moved: z.number().nullable(),
              spread: z.number().nullable(),
            })
            .optional(),
          requests: z.number().nullable(),
          slowdown: z.number().nullable(),
          errors: z.number().nullable(),
          corrupt: z.number().nullable(),
          seed: number('PointResult.runs.seed'),
        }),
      )
      .optional(),
  });
  const Results = z.looseObject({
    format: z.literal([1]),
    name: z.string(),
    plannedPoints: number('Results.plannedPoints'),
    sweep: z.looseObject({ hash: z.string(), params: z.array(z.object({}).catchall(z.unknown())) }),
    figures: z.array(FigureSpec).optional(),
    shard: Shard.optional(),
    warnings: z.array(z.string()),
    environment: Environment,
    points: z.array(PointResult),
  });
  return Results;
}
