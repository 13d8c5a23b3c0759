import * as $protobuf from "protobufjs";
import Long = require("long");

export interface IEmpty extends Empty.$Properties {
}

export class Empty {
    constructor(properties?: Empty.$Properties);
    $unknowns?: Uint8Array[];
    static encode(message: Empty.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Empty & Empty.$Shape;
}

export namespace Empty {
    interface $Properties {
        $unknowns?: Uint8Array[];
    }
    type $Shape = Empty.$Properties;
}

export interface ICommand extends Command.$Properties {
}

export class Command {
    constructor(properties?: Command.$Properties);
    $unknowns?: Uint8Array[];
    start: (Start|null);
    replay: (Replay|null);
    sample: (Sampling|null);
    watch: (Empty|null);
    service: (Service|null);
    reshape: (Reshape|null);
    look: (Look|null);
    taps: (Taps|null);
    stop: (Empty|null);
    locate: (number|null);
    endRecords: (Empty|null);
    measureFromMs: (number|null);
    kind?: ("start"|"replay"|"sample"|"watch"|"service"|"reshape"|"look"|"taps"|"stop"|"locate"|"endRecords"|"measureFromMs");
    static encode(message: Command.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Command & Command.$Shape;
}

export namespace Command {
    interface $Properties {
        start?: (Start.$Properties|null);
        replay?: (Replay.$Properties|null);
        sample?: (Sampling.$Properties|null);
        watch?: (Empty.$Properties|null);
        service?: (Service.$Properties|null);
        reshape?: (Reshape.$Properties|null);
        look?: (Look.$Properties|null);
        taps?: (Taps.$Properties|null);
        stop?: (Empty.$Properties|null);
        locate?: (number|null);
        endRecords?: (Empty.$Properties|null);
        measureFromMs?: (number|null);
        kind?: ("start"|"replay"|"sample"|"watch"|"service"|"reshape"|"look"|"taps"|"stop"|"locate"|"endRecords"|"measureFromMs");
        $unknowns?: Uint8Array[];
    }
    type $Shape = {
      start?: Start.$Shape|null;
      replay?: Replay.$Shape|null;
      sample?: Sampling.$Shape|null;
      watch?: Empty.$Shape|null;
      service?: Service.$Shape|null;
      reshape?: Reshape.$Shape|null;
      look?: Look.$Shape|null;
      taps?: Taps.$Shape|null;
      stop?: Empty.$Shape|null;
      locate?: number|null;
      endRecords?: Empty.$Shape|null;
      measureFromMs?: number|null;
      $unknowns?: Uint8Array[];
    } & (
      ({ kind?: undefined; start?: null; replay?: null; sample?: null; watch?: null; service?: null; reshape?: null; look?: null; taps?: null; stop?: null; locate?: null; endRecords?: null; measureFromMs?: null }|{ kind?: "start"; start: Start.$Shape; replay?: null; sample?: null; watch?: null; service?: null; reshape?: null; look?: null; taps?: null; stop?: null; locate?: null; endRecords?: null; measureFromMs?: null }|{ kind?: "replay"; start?: null; replay: Replay.$Shape; sample?: null; watch?: null; service?: null; reshape?: null; look?: null; taps?: null; stop?: null; locate?: null; endRecords?: null; measureFromMs?: null }|{ kind?: "sample"; start?: null; replay?: null; sample: Sampling.$Shape; watch?: null; service?: null; reshape?: null; look?: null; taps?: null; stop?: null; locate?: null; endRecords?: null; measureFromMs?: null }|{ kind?: "watch"; start?: null; replay?: null; sample?: null; watch: Empty.$Shape; service?: null; reshape?: null; look?: null; taps?: null; stop?: null; locate?: null; endRecords?: null; measureFromMs?: null }|{ kind?: "service"; start?: null; replay?: null; sample?: null; watch?: null; service: Service.$Shape; reshape?: null; look?: null; taps?: null; stop?: null; locate?: null; endRecords?: null; measureFromMs?: null }|{ kind?: "reshape"; start?: null; replay?: null; sample?: null; watch?: null; service?: null; reshape: Reshape.$Shape; look?: null; taps?: null; stop?: null; locate?: null; endRecords?: null; measureFromMs?: null }|{ kind?: "look"; start?: null; replay?: null; sample?: null; watch?: null; service?: null; reshape?: null; look: Look.$Shape; taps?: null; stop?: null; locate?: null; endRecords?: null; measureFromMs?: null }|{ kind?: "taps"; start?: null; replay?: null; sample?: null; watch?: null; service?: null; reshape?: null; look?: null; taps: Taps.$Shape; stop?: null; locate?: null; endRecords?: null; measureFromMs?: null }|{ kind?: "stop"; start?: null; replay?: null; sample?: null; watch?: null; service?: null; reshape?: null; look?: null; taps?: null; stop: Empty.$Shape; locate?: null; endRecords?: null; measureFromMs?: null }|{ kind?: "locate"; start?: null; replay?: null; sample?: null; watch?: null; service?: null; reshape?: null; look?: null; taps?: null; stop?: null; locate: number; endRecords?: null; measureFromMs?: null }|{ kind?: "endRecords"; start?: null; replay?: null; sample?: null; watch?: null; service?: null; reshape?: null; look?: null; taps?: null; stop?: null; locate?: null; endRecords: Empty.$Shape; measureFromMs?: null }|{ kind?: "measureFromMs"; start?: null; replay?: null; sample?: null; watch?: null; service?: null; reshape?: null; look?: null; taps?: null; stop?: null; locate?: null; endRecords?: null; measureFromMs: number })
    );
}

export interface IStart extends Start.$Properties {
}

export class Start {
    constructor(properties?: Start.$Properties);
    $unknowns?: Uint8Array[];
    topologyJson: string;
    host: string;
    slowdown: number;
    epochMs: number;
    policyCode: (PolicyCode|null);
    toolsFolder: string;
    asUser: string[];
    life: number;
    replacementCodes: PolicyCode[];
    static encode(message: Start.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Start & Start.$Shape;
}

export namespace Start {
    interface $Properties {
        topologyJson?: string;
        host?: string;
        slowdown?: number;
        epochMs?: number;
        policyCode?: (PolicyCode.$Properties|null);
        toolsFolder?: string;
        asUser?: string[];
        life?: number;
        replacementCodes?: PolicyCode.$Properties[];
        $unknowns?: Uint8Array[];
    }
    type $Shape = Start.$Properties;
}

export interface ISampling extends Sampling.$Properties {
}

export class Sampling {
    constructor(properties?: Sampling.$Properties);
    $unknowns?: Uint8Array[];
    isBrief: boolean;
    static encode(message: Sampling.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Sampling & Sampling.$Shape;
}

export namespace Sampling {
    interface $Properties {
        isBrief?: boolean;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Sampling.$Properties;
}

export interface IService extends Service.$Properties {
}

export class Service {
    constructor(properties?: Service.$Properties);
    $unknowns?: Uint8Array[];
    node: number;
    isServing: boolean;
    static encode(message: Service.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Service & Service.$Shape;
}

export namespace Service {
    interface $Properties {
        node?: number;
        isServing?: boolean;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Service.$Properties;
}

export interface IReshape extends Reshape.$Properties {
}

export class Reshape {
    constructor(properties?: Reshape.$Properties);
    $unknowns?: Uint8Array[];
    address: string;
    linkJson: string;
    static encode(message: Reshape.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Reshape & Reshape.$Shape;
}

export namespace Reshape {
    interface $Properties {
        address?: string;
        linkJson?: string;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Reshape.$Properties;
}

export interface ILook extends Look.$Properties {
}

export class Look {
    constructor(properties?: Look.$Properties);
    $unknowns?: Uint8Array[];
    factsJson: string;
    mostSteps: number;
    isLast: boolean;
    static encode(message: Look.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Look & Look.$Shape;
}

export namespace Look {
    interface $Properties {
        factsJson?: string;
        mostSteps?: number;
        isLast?: boolean;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Look.$Properties;
}

export interface ITaps extends Taps.$Properties {
}

export class Taps {
    constructor(properties?: Taps.$Properties);
    $unknowns?: Uint8Array[];
    all: Taps.Tap[];
    static encode(message: Taps.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Taps & Taps.$Shape;
}

export namespace Taps {
    interface $Properties {
        all?: Taps.Tap.$Properties[];
        $unknowns?: Uint8Array[];
    }
    type $Shape = Taps.$Properties;

    interface ITap extends Taps.Tap.$Properties {
    }

    class Tap {
        constructor(properties?: Taps.Tap.$Properties);
        $unknowns?: Uint8Array[];
        device: string;
        snapBytes: number;
        largestBytes: number;
        isSwitch: boolean;
        static encode(message: Taps.Tap.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
        static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Taps.Tap & Taps.Tap.$Shape;
    }

    namespace Tap {
        interface $Properties {
            device?: string;
            snapBytes?: number;
            largestBytes?: number;
            isSwitch?: boolean;
            $unknowns?: Uint8Array[];
        }
        type $Shape = Taps.Tap.$Properties;
    }
}

export interface IPolicyCode extends PolicyCode.$Properties {
}

export class PolicyCode {
    constructor(properties?: PolicyCode.$Properties);
    $unknowns?: Uint8Array[];
    path: string;
    script: string;
    sourceMap: string;
    sha256: string;
    static encode(message: PolicyCode.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): PolicyCode & PolicyCode.$Shape;
}

export namespace PolicyCode {
    interface $Properties {
        path?: string;
        script?: string;
        sourceMap?: string;
        sha256?: string;
        $unknowns?: Uint8Array[];
    }
    type $Shape = PolicyCode.$Properties;
}

export interface IReplay extends Replay.$Properties {
}

export class Replay {
    constructor(properties?: Replay.$Properties);
    $unknowns?: Uint8Array[];
    startMs: number;
    warmupRequests: number;
    warmupMs: number;
    totalRequests: number;
    durationMs: number;
    firstRequest: number;
    requestsPerSecond: number;
    connections: number;
    carried: number[];
    drainMs: number;
    arrivals: number[];
    static encode(message: Replay.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Replay & Replay.$Shape;
}

export namespace Replay {
    interface $Properties {
        startMs?: number;
        warmupRequests?: number;
        warmupMs?: number;
        totalRequests?: number;
        durationMs?: number;
        firstRequest?: number;
        requestsPerSecond?: number;
        connections?: number;
        carried?: number[];
        drainMs?: number;
        arrivals?: number[];
        $unknowns?: Uint8Array[];
    }
    type $Shape = Replay.$Properties;
}

export interface IReport extends Report.$Properties {
}

export class Report {
    constructor(properties?: Report.$Properties);
    $unknowns?: Uint8Array[];
    ready: (Ready|null);
    sample: (Sample|null);
    warmedUpAtMs: (number|null);
    finishedAtMs: (number|null);
    failure: (string|null);
    notice: (Notice|null);
    answerJson: (string|null);
    changeJson: (string|null);
    captured: (Captured|null);
    rows: (Rows|null);
    kind?: ("ready"|"sample"|"warmedUpAtMs"|"finishedAtMs"|"failure"|"notice"|"answerJson"|"changeJson"|"captured"|"rows");
    static encode(message: Report.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Report & Report.$Shape;
}

export namespace Report {
    interface $Properties {
        ready?: (Ready.$Properties|null);
        sample?: (Sample.$Properties|null);
        warmedUpAtMs?: (number|null);
        finishedAtMs?: (number|null);
        failure?: (string|null);
        notice?: (Notice.$Properties|null);
        answerJson?: (string|null);
        changeJson?: (string|null);
        captured?: (Captured.$Properties|null);
        rows?: (Rows.$Properties|null);
        kind?: ("ready"|"sample"|"warmedUpAtMs"|"finishedAtMs"|"failure"|"notice"|"answerJson"|"changeJson"|"captured"|"rows");
        $unknowns?: Uint8Array[];
    }
    type $Shape = {
      ready?: Ready.$Shape|null;
      sample?: Sample.$Shape|null;
      warmedUpAtMs?: number|null;
      finishedAtMs?: number|null;
      failure?: string|null;
      notice?: Notice.$Shape|null;
      answerJson?: string|null;
      changeJson?: string|null;
      captured?: Captured.$Shape|null;
      rows?: Rows.$Shape|null;
      $unknowns?: Uint8Array[];
    } & (
      ({ kind?: undefined; ready?: null; sample?: null; warmedUpAtMs?: null; finishedAtMs?: null; failure?: null; notice?: null; answerJson?: null; changeJson?: null; captured?: null; rows?: null }|{ kind?: "ready"; ready: Ready.$Shape; sample?: null; warmedUpAtMs?: null; finishedAtMs?: null; failure?: null; notice?: null; answerJson?: null; changeJson?: null; captured?: null; rows?: null }|{ kind?: "sample"; ready?: null; sample: Sample.$Shape; warmedUpAtMs?: null; finishedAtMs?: null; failure?: null; notice?: null; answerJson?: null; changeJson?: null; captured?: null; rows?: null }|{ kind?: "warmedUpAtMs"; ready?: null; sample?: null; warmedUpAtMs: number; finishedAtMs?: null; failure?: null; notice?: null; answerJson?: null; changeJson?: null; captured?: null; rows?: null }|{ kind?: "finishedAtMs"; ready?: null; sample?: null; warmedUpAtMs?: null; finishedAtMs: number; failure?: null; notice?: null; answerJson?: null; changeJson?: null; captured?: null; rows?: null }|{ kind?: "failure"; ready?: null; sample?: null; warmedUpAtMs?: null; finishedAtMs?: null; failure: string; notice?: null; answerJson?: null; changeJson?: null; captured?: null; rows?: null }|{ kind?: "notice"; ready?: null; sample?: null; warmedUpAtMs?: null; finishedAtMs?: null; failure?: null; notice: Notice.$Shape; answerJson?: null; changeJson?: null; captured?: null; rows?: null }|{ kind?: "answerJson"; ready?: null; sample?: null; warmedUpAtMs?: null; finishedAtMs?: null; failure?: null; notice?: null; answerJson: string; changeJson?: null; captured?: null; rows?: null }|{ kind?: "changeJson"; ready?: null; sample?: null; warmedUpAtMs?: null; finishedAtMs?: null; failure?: null; notice?: null; answerJson?: null; changeJson: string; captured?: null; rows?: null }|{ kind?: "captured"; ready?: null; sample?: null; warmedUpAtMs?: null; finishedAtMs?: null; failure?: null; notice?: null; answerJson?: null; changeJson?: null; captured: Captured.$Shape; rows?: null }|{ kind?: "rows"; ready?: null; sample?: null; warmedUpAtMs?: null; finishedAtMs?: null; failure?: null; notice?: null; answerJson?: null; changeJson?: null; captured?: null; rows: Rows.$Shape })
    );
}

export interface IRows extends Rows.$Properties {
}

export class Rows {
    constructor(properties?: Rows.$Properties);
    $unknowns?: Uint8Array[];
    bytes: Uint8Array;
    count: number;
    static encode(message: Rows.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Rows & Rows.$Shape;
}

export namespace Rows {
    interface $Properties {
        bytes?: Uint8Array;
        count?: number;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Rows.$Properties;
}

export interface ICaptured extends Captured.$Properties {
}

export class Captured {
    constructor(properties?: Captured.$Properties);
    $unknowns?: Uint8Array[];
    tap: number;
    records: Uint8Array;
    static encode(message: Captured.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Captured & Captured.$Shape;
}

export namespace Captured {
    interface $Properties {
        tap?: number;
        records?: Uint8Array;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Captured.$Properties;
}

export interface IReady extends Ready.$Properties {
}

export class Ready {
    constructor(properties?: Ready.$Properties);
    $unknowns?: Uint8Array[];
    processGroup: number;
    static encode(message: Ready.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Ready & Ready.$Shape;
}

export namespace Ready {
    interface $Properties {
        processGroup?: number;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Ready.$Properties;
}

export interface INotice extends Notice.$Properties {
}

export class Notice {
    constructor(properties?: Notice.$Properties);
    $unknowns?: Uint8Array[];
    kind: string;
    host: string;
    atMs: number;
    load: (number|null);
    static encode(message: Notice.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Notice & Notice.$Shape;
}

export namespace Notice {
    interface $Properties {
        kind?: string;
        host?: string;
        atMs?: number;
        load?: (number|null);
        $unknowns?: Uint8Array[];
    }
    type $Shape = Notice.$Properties;
}

export interface ISample extends Sample.$Properties {
}

export class Sample {
    constructor(properties?: Sample.$Properties);
    $unknowns?: Uint8Array[];
    counters: { [k: string]: number };
    latencies: (Latencies|null);
    servedBy: { [k: string]: number };
    errorCauses: { [k: string]: number };
    backlog: (Backlog|null);
    loads: { [k: string]: number };
    gauges: { [k: string]: number };
    holdups: (Histogram|null);
    static encode(message: Sample.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Sample & Sample.$Shape;
}

export namespace Sample {
    interface $Properties {
        counters?: { [k: string]: number };
        latencies?: (Latencies.$Properties|null);
        servedBy?: { [k: string]: number };
        errorCauses?: { [k: string]: number };
        backlog?: (Backlog.$Properties|null);
        loads?: { [k: string]: number };
        gauges?: { [k: string]: number };
        holdups?: (Histogram.$Properties|null);
        $unknowns?: Uint8Array[];
    }
    type $Shape = Sample.$Properties;
}

export interface IHistogram extends Histogram.$Properties {
}

export class Histogram {
    constructor(properties?: Histogram.$Properties);
    $unknowns?: Uint8Array[];
    places: number[];
    counts: number[];
    sumMs: number;
    maxMs: number;
    static encode(message: Histogram.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Histogram & Histogram.$Shape;
}

export namespace Histogram {
    interface $Properties {
        places?: number[];
        counts?: number[];
        sumMs?: number;
        maxMs?: number;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Histogram.$Properties;
}

export interface ILatencies extends Latencies.$Properties {
}

export class Latencies {
    constructor(properties?: Latencies.$Properties);
    $unknowns?: Uint8Array[];
    answered: Histogram;
    failed: Histogram;
    unfinished: Histogram;
    static encode(message: Latencies.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Latencies & Latencies.$Shape;
}

export namespace Latencies {
    interface $Properties {
        answered?: Histogram.$Properties;
        failed?: Histogram.$Properties;
        unfinished?: Histogram.$Properties;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Latencies.$Properties;
}

export interface IBacklog extends Backlog.$Properties {
}

export class Backlog {
    constructor(properties?: Backlog.$Properties);
    $unknowns?: Uint8Array[];
    arrivals: number[];
    sums: number[];
    static encode(message: Backlog.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Backlog & Backlog.$Shape;
}

export namespace Backlog {
    interface $Properties {
        arrivals?: number[];
        sums?: number[];
        $unknowns?: Uint8Array[];
    }
    type $Shape = Backlog.$Properties;
}

export interface IHandoffMessage extends HandoffMessage.$Properties {
}

export class HandoffMessage {
    constructor(properties?: HandoffMessage.$Properties);
    $unknowns?: Uint8Array[];
    id: number;
    take: (Take|null);
    abort: (Empty|null);
    taken: (Empty|null);
    refused: (string|null);
    closed: (Empty|null);
    move: (Move|null);
    left: (Empty|null);
    ask: (Empty|null);
    kind?: ("take"|"abort"|"taken"|"refused"|"closed"|"move"|"left"|"ask");
    static encode(message: HandoffMessage.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): HandoffMessage & HandoffMessage.$Shape;
}

export namespace HandoffMessage {
    interface $Properties {
        id?: number;
        take?: (Take.$Properties|null);
        abort?: (Empty.$Properties|null);
        taken?: (Empty.$Properties|null);
        refused?: (string|null);
        closed?: (Empty.$Properties|null);
        move?: (Move.$Properties|null);
        left?: (Empty.$Properties|null);
        ask?: (Empty.$Properties|null);
        kind?: ("take"|"abort"|"taken"|"refused"|"closed"|"move"|"left"|"ask");
        $unknowns?: Uint8Array[];
    }
    type $Shape = {
      id?: number;
      take?: Take.$Shape|null;
      abort?: Empty.$Shape|null;
      taken?: Empty.$Shape|null;
      refused?: string|null;
      closed?: Empty.$Shape|null;
      move?: Move.$Shape|null;
      left?: Empty.$Shape|null;
      ask?: Empty.$Shape|null;
      $unknowns?: Uint8Array[];
    } & (
      ({ kind?: undefined; take?: null; abort?: null; taken?: null; refused?: null; closed?: null; move?: null; left?: null; ask?: null }|{ kind?: "take"; take: Take.$Shape; abort?: null; taken?: null; refused?: null; closed?: null; move?: null; left?: null; ask?: null }|{ kind?: "abort"; take?: null; abort: Empty.$Shape; taken?: null; refused?: null; closed?: null; move?: null; left?: null; ask?: null }|{ kind?: "taken"; take?: null; abort?: null; taken: Empty.$Shape; refused?: null; closed?: null; move?: null; left?: null; ask?: null }|{ kind?: "refused"; take?: null; abort?: null; taken?: null; refused: string; closed?: null; move?: null; left?: null; ask?: null }|{ kind?: "closed"; take?: null; abort?: null; taken?: null; refused?: null; closed: Empty.$Shape; move?: null; left?: null; ask?: null }|{ kind?: "move"; take?: null; abort?: null; taken?: null; refused?: null; closed?: null; move: Move.$Shape; left?: null; ask?: null }|{ kind?: "left"; take?: null; abort?: null; taken?: null; refused?: null; closed?: null; move?: null; left: Empty.$Shape; ask?: null }|{ kind?: "ask"; take?: null; abort?: null; taken?: null; refused?: null; closed?: null; move?: null; left?: null; ask: Empty.$Shape })
    );
}

export interface ITake extends Take.$Properties {
}

export class Take {
    constructor(properties?: Take.$Properties);
    $unknowns?: Uint8Array[];
    state: TcpState;
    arrival: number;
    acceptorName: string;
    ticket: number;
    static encode(message: Take.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Take & Take.$Shape;
}

export namespace Take {
    interface $Properties {
        state?: TcpState.$Properties;
        arrival?: number;
        acceptorName?: string;
        ticket?: number;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Take.$Properties;
}

export interface IMove extends Move.$Properties {
}

export class Move {
    constructor(properties?: Move.$Properties);
    $unknowns?: Uint8Array[];
    state: TcpState;
    node: number;
    static encode(message: Move.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Move & Move.$Shape;
}

export namespace Move {
    interface $Properties {
        state?: TcpState.$Properties;
        node?: number;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Move.$Properties;
}

export interface ITcpState extends TcpState.$Properties {
}

export class TcpState {
    constructor(properties?: TcpState.$Properties);
    $unknowns?: Uint8Array[];
    clientIp: number;
    clientPort: number;
    sendNext: number;
    receiveNext: number;
    received: Uint8Array;
    clientClosed: boolean;
    mss: number;
    options: number;
    windowScales: number;
    timestamp: number;
    window: Uint8Array;
    serverIp: number;
    unacknowledged: Uint8Array;
    roundTripUs: number;
    static encode(message: TcpState.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): TcpState & TcpState.$Shape;
}

export namespace TcpState {
    interface $Properties {
        clientIp?: number;
        clientPort?: number;
        sendNext?: number;
        receiveNext?: number;
        received?: Uint8Array;
        clientClosed?: boolean;
        mss?: number;
        options?: number;
        windowScales?: number;
        timestamp?: number;
        window?: Uint8Array;
        serverIp?: number;
        unacknowledged?: Uint8Array;
        roundTripUs?: number;
        $unknowns?: Uint8Array[];
    }
    type $Shape = TcpState.$Properties;
}

export interface IDecisionMessage extends DecisionMessage.$Properties {
}

export class DecisionMessage {
    constructor(properties?: DecisionMessage.$Properties);
    $unknowns?: Uint8Array[];
    ticket: number;
    ask: (Asking|null);
    node: (number|null);
    full: (Empty|null);
    release: (Release|null);
    caching: (CacheNews|null);
    batch: (Batch|null);
    choices: (Choices|null);
    batchEnd: (Empty|null);
    map: (MapUpdate|null);
    probe: (Empty|null);
    probed: (Probed|null);
    watchIdle: (string|null);
    idle: (Empty|null);
    kind?: ("ask"|"node"|"full"|"release"|"caching"|"batch"|"choices"|"batchEnd"|"map"|"probe"|"probed"|"watchIdle"|"idle");
    static encode(message: DecisionMessage.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): DecisionMessage & DecisionMessage.$Shape;
}

export namespace DecisionMessage {
    interface $Properties {
        ticket?: number;
        ask?: (Asking.$Properties|null);
        node?: (number|null);
        full?: (Empty.$Properties|null);
        release?: (Release.$Properties|null);
        caching?: (CacheNews.$Properties|null);
        batch?: (Batch.$Properties|null);
        choices?: (Choices.$Properties|null);
        batchEnd?: (Empty.$Properties|null);
        map?: (MapUpdate.$Properties|null);
        probe?: (Empty.$Properties|null);
        probed?: (Probed.$Properties|null);
        watchIdle?: (string|null);
        idle?: (Empty.$Properties|null);
        kind?: ("ask"|"node"|"full"|"release"|"caching"|"batch"|"choices"|"batchEnd"|"map"|"probe"|"probed"|"watchIdle"|"idle");
        $unknowns?: Uint8Array[];
    }
    type $Shape = {
      ticket?: number;
      ask?: Asking.$Shape|null;
      node?: number|null;
      full?: Empty.$Shape|null;
      release?: Release.$Shape|null;
      caching?: CacheNews.$Shape|null;
      batch?: Batch.$Shape|null;
      choices?: Choices.$Shape|null;
      batchEnd?: Empty.$Shape|null;
      map?: MapUpdate.$Shape|null;
      probe?: Empty.$Shape|null;
      probed?: Probed.$Shape|null;
      watchIdle?: string|null;
      idle?: Empty.$Shape|null;
      $unknowns?: Uint8Array[];
    } & (
      ({ kind?: undefined; ask?: null; node?: null; full?: null; release?: null; caching?: null; batch?: null; choices?: null; batchEnd?: null; map?: null; probe?: null; probed?: null; watchIdle?: null; idle?: null }|{ kind?: "ask"; ask: Asking.$Shape; node?: null; full?: null; release?: null; caching?: null; batch?: null; choices?: null; batchEnd?: null; map?: null; probe?: null; probed?: null; watchIdle?: null; idle?: null }|{ kind?: "node"; ask?: null; node: number; full?: null; release?: null; caching?: null; batch?: null; choices?: null; batchEnd?: null; map?: null; probe?: null; probed?: null; watchIdle?: null; idle?: null }|{ kind?: "full"; ask?: null; node?: null; full: Empty.$Shape; release?: null; caching?: null; batch?: null; choices?: null; batchEnd?: null; map?: null; probe?: null; probed?: null; watchIdle?: null; idle?: null }|{ kind?: "release"; ask?: null; node?: null; full?: null; release: Release.$Shape; caching?: null; batch?: null; choices?: null; batchEnd?: null; map?: null; probe?: null; probed?: null; watchIdle?: null; idle?: null }|{ kind?: "caching"; ask?: null; node?: null; full?: null; release?: null; caching: CacheNews.$Shape; batch?: null; choices?: null; batchEnd?: null; map?: null; probe?: null; probed?: null; watchIdle?: null; idle?: null }|{ kind?: "batch"; ask?: null; node?: null; full?: null; release?: null; caching?: null; batch: Batch.$Shape; choices?: null; batchEnd?: null; map?: null; probe?: null; probed?: null; watchIdle?: null; idle?: null }|{ kind?: "choices"; ask?: null; node?: null; full?: null; release?: null; caching?: null; batch?: null; choices: Choices.$Shape; batchEnd?: null; map?: null; probe?: null; probed?: null; watchIdle?: null; idle?: null }|{ kind?: "batchEnd"; ask?: null; node?: null; full?: null; release?: null; caching?: null; batch?: null; choices?: null; batchEnd: Empty.$Shape; map?: null; probe?: null; probed?: null; watchIdle?: null; idle?: null }|{ kind?: "map"; ask?: null; node?: null; full?: null; release?: null; caching?: null; batch?: null; choices?: null; batchEnd?: null; map: MapUpdate.$Shape; probe?: null; probed?: null; watchIdle?: null; idle?: null }|{ kind?: "probe"; ask?: null; node?: null; full?: null; release?: null; caching?: null; batch?: null; choices?: null; batchEnd?: null; map?: null; probe: Empty.$Shape; probed?: null; watchIdle?: null; idle?: null }|{ kind?: "probed"; ask?: null; node?: null; full?: null; release?: null; caching?: null; batch?: null; choices?: null; batchEnd?: null; map?: null; probe?: null; probed: Probed.$Shape; watchIdle?: null; idle?: null }|{ kind?: "watchIdle"; ask?: null; node?: null; full?: null; release?: null; caching?: null; batch?: null; choices?: null; batchEnd?: null; map?: null; probe?: null; probed?: null; watchIdle: string; idle?: null }|{ kind?: "idle"; ask?: null; node?: null; full?: null; release?: null; caching?: null; batch?: null; choices?: null; batchEnd?: null; map?: null; probe?: null; probed?: null; watchIdle?: null; idle: Empty.$Shape })
    );
}

export interface IRelease extends Release.$Properties {
}

export class Release {
    constructor(properties?: Release.$Properties);
    $unknowns?: Uint8Array[];
    hasFailed: boolean;
    static encode(message: Release.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Release & Release.$Shape;
}

export namespace Release {
    interface $Properties {
        hasFailed?: boolean;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Release.$Properties;
}

export interface IProbed extends Probed.$Properties {
}

export class Probed {
    constructor(properties?: Probed.$Properties);
    $unknowns?: Uint8Array[];
    inFlight: number;
    latencyMs: number;
    static encode(message: Probed.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Probed & Probed.$Shape;
}

export namespace Probed {
    interface $Properties {
        inFlight?: number;
        latencyMs?: number;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Probed.$Properties;
}

export interface IBatch extends Batch.$Properties {
}

export class Batch {
    constructor(properties?: Batch.$Properties);
    $unknowns?: Uint8Array[];
    node: number;
    diskQueue: number;
    requests: Batch.Request[];
    static encode(message: Batch.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Batch & Batch.$Shape;
}

export namespace Batch {
    interface $Properties {
        node?: number;
        diskQueue?: number;
        requests?: Batch.Request.$Properties[];
        $unknowns?: Uint8Array[];
    }
    type $Shape = Batch.$Properties;

    interface IRequest extends Batch.Request.$Properties {
    }

    class Request {
        constructor(properties?: Batch.Request.$Properties);
        $unknowns?: Uint8Array[];
        target: number;
        sizeBytes: number;
        isCached: boolean;
        index: number;
        clientHost: number;
        static encode(message: Batch.Request.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
        static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Batch.Request & Batch.Request.$Shape;
    }

    namespace Request {
        interface $Properties {
            target?: number;
            sizeBytes?: number;
            isCached?: boolean;
            index?: number;
            clientHost?: number;
            $unknowns?: Uint8Array[];
        }
        type $Shape = Batch.Request.$Properties;
    }
}

export interface IChoices extends Choices.$Properties {
}

export class Choices {
    constructor(properties?: Choices.$Properties);
    $unknowns?: Uint8Array[];
    all: Choices.Choice[];
    static encode(message: Choices.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Choices & Choices.$Shape;
}

export namespace Choices {
    interface $Properties {
        all?: Choices.Choice.$Properties[];
        $unknowns?: Uint8Array[];
    }
    type $Shape = Choices.$Properties;

    interface IChoice extends Choices.Choice.$Properties {
    }

    class Choice {
        constructor(properties?: Choices.Choice.$Properties);
        $unknowns?: Uint8Array[];
        node: number;
        caches: boolean;
        static encode(message: Choices.Choice.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
        static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Choices.Choice & Choices.Choice.$Shape;
    }

    namespace Choice {
        interface $Properties {
            node?: number;
            caches?: boolean;
            $unknowns?: Uint8Array[];
        }
        type $Shape = Choices.Choice.$Properties;
    }
}

export interface IMapUpdate extends MapUpdate.$Properties {
}

export class MapUpdate {
    constructor(properties?: MapUpdate.$Properties);
    $unknowns?: Uint8Array[];
    numbers: number[];
    static encode(message: MapUpdate.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): MapUpdate & MapUpdate.$Shape;
}

export namespace MapUpdate {
    interface $Properties {
        numbers?: number[];
        $unknowns?: Uint8Array[];
    }
    type $Shape = MapUpdate.$Properties;
}

export interface IBeat extends Beat.$Properties {
}

export class Beat {
    constructor(properties?: Beat.$Properties);
    $unknowns?: Uint8Array[];
    from: string;
    life: number;
    isServing: boolean;
    term: number;
    static encode(message: Beat.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Beat & Beat.$Shape;
}

export namespace Beat {
    interface $Properties {
        from?: string;
        life?: number;
        isServing?: boolean;
        term?: number;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Beat.$Properties;
}

export interface IAsking extends Asking.$Properties {
}

export class Asking {
    constructor(properties?: Asking.$Properties);
    $unknowns?: Uint8Array[];
    target: number;
    acceptingNode: number;
    sizeBytes: number;
    index: number;
    clientHost: number;
    static encode(message: Asking.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Asking & Asking.$Shape;
}

export namespace Asking {
    interface $Properties {
        target?: number;
        acceptingNode?: number;
        sizeBytes?: number;
        index?: number;
        clientHost?: number;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Asking.$Properties;
}

export interface ICacheNews extends CacheNews.$Properties {
}

export class CacheNews {
    constructor(properties?: CacheNews.$Properties);
    $unknowns?: Uint8Array[];
    node: number;
    targets: number[];
    isCached: boolean;
    static encode(message: CacheNews.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): CacheNews & CacheNews.$Shape;
}

export namespace CacheNews {
    interface $Properties {
        node?: number;
        targets?: number[];
        isCached?: boolean;
        $unknowns?: Uint8Array[];
    }
    type $Shape = CacheNews.$Properties;
}

export interface ICacheMessage extends CacheMessage.$Properties {
}

export class CacheMessage {
    constructor(properties?: CacheMessage.$Properties);
    $unknowns?: Uint8Array[];
    id: number;
    get: (Get|null);
    got: (Got|null);
    gone: (Empty|null);
    copy: (Document|null);
    nameCounts: (MapUpdate|null);
    kind?: ("get"|"got"|"gone"|"copy"|"nameCounts");
    static encode(message: CacheMessage.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): CacheMessage & CacheMessage.$Shape;
}

export namespace CacheMessage {
    interface $Properties {
        id?: number;
        get?: (Get.$Properties|null);
        got?: (Got.$Properties|null);
        gone?: (Empty.$Properties|null);
        copy?: (Document.$Properties|null);
        nameCounts?: (MapUpdate.$Properties|null);
        kind?: ("get"|"got"|"gone"|"copy"|"nameCounts");
        $unknowns?: Uint8Array[];
    }
    type $Shape = {
      id?: number;
      get?: Get.$Shape|null;
      got?: Got.$Shape|null;
      gone?: Empty.$Shape|null;
      copy?: Document.$Shape|null;
      nameCounts?: MapUpdate.$Shape|null;
      $unknowns?: Uint8Array[];
    } & (
      ({ kind?: undefined; get?: null; got?: null; gone?: null; copy?: null; nameCounts?: null }|{ kind?: "get"; get: Get.$Shape; got?: null; gone?: null; copy?: null; nameCounts?: null }|{ kind?: "got"; get?: null; got: Got.$Shape; gone?: null; copy?: null; nameCounts?: null }|{ kind?: "gone"; get?: null; got?: null; gone: Empty.$Shape; copy?: null; nameCounts?: null }|{ kind?: "copy"; get?: null; got?: null; gone?: null; copy: Document.$Shape; nameCounts?: null }|{ kind?: "nameCounts"; get?: null; got?: null; gone?: null; copy?: null; nameCounts: MapUpdate.$Shape })
    );
}

export interface IGet extends Get.$Properties {
}

export class Get {
    constructor(properties?: Get.$Properties);
    $unknowns?: Uint8Array[];
    path: string;
    request: number;
    onlyIfCached: boolean;
    static encode(message: Get.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Get & Get.$Shape;
}

export namespace Get {
    interface $Properties {
        path?: string;
        request?: number;
        onlyIfCached?: boolean;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Get.$Properties;
}

export interface IGot extends Got.$Properties {
}

export class Got {
    constructor(properties?: Got.$Properties);
    $unknowns?: Uint8Array[];
    document: Document;
    isHit: boolean;
    static encode(message: Got.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Got & Got.$Shape;
}

export namespace Got {
    interface $Properties {
        document?: Document.$Properties;
        isHit?: boolean;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Got.$Properties;
}

export interface IDocument extends Document.$Properties {
}

export class Document {
    constructor(properties?: Document.$Properties);
    $unknowns?: Uint8Array[];
    path: string;
    status: number;
    fieldLines: string[];
    body: Uint8Array;
    static encode(message: Document.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Document & Document.$Shape;
}

export namespace Document {
    interface $Properties {
        path?: string;
        status?: number;
        fieldLines?: string[];
        body?: Uint8Array;
        $unknowns?: Uint8Array[];
    }
    type $Shape = Document.$Properties;
}

export interface IRemoteWrite extends RemoteWrite.$Properties {
}

export class RemoteWrite {
    constructor(properties?: RemoteWrite.$Properties);
    $unknowns?: Uint8Array[];
    writer: string;
    value: number;
    static encode(message: RemoteWrite.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): RemoteWrite & RemoteWrite.$Shape;
}

export namespace RemoteWrite {
    interface $Properties {
        writer?: string;
        value?: number;
        $unknowns?: Uint8Array[];
    }
    type $Shape = RemoteWrite.$Properties;
}

export interface IOpen extends Open.$Properties {
}

export class Open {
    constructor(properties?: Open.$Properties);
    $unknowns?: Uint8Array[];
    sizeBytes: number;
    path: string;
    arrival: number;
    isLater: boolean;
    peerIp: number;
    peerPort: number;
    index: (number|null);
    static encode(message: Open.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;
    static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): Open & Open.$Shape;
}

export namespace Open {
    interface $Properties {
        sizeBytes?: number;
        path?: string;
        arrival?: number;
        isLater?: boolean;
        peerIp?: number;
        peerPort?: number;
        index?: (number|null);
        $unknowns?: Uint8Array[];
    }
    type $Shape = Open.$Properties;
}
