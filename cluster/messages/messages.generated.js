/* Generated from messages.proto by "npm run generate". Do not edit. */
import $protobuf from "protobufjs/minimal.js";

const $Reader = $protobuf.Reader, $Writer = $protobuf.Writer, $util = $protobuf.util;
const $Object = $util.global.Object, $undefined = $util.global.undefined, $Error = $util.global.Error, $RangeError = $util.global.RangeError;

const $root = $protobuf.roots["default"] || ($protobuf.roots["default"] = {});

export const Empty = $root.Empty = (() => {

    const Empty = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Empty.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Empty.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Empty();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            reader.skipType(tag & 7, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Empty;
})();

export const Command = $root.Command = (() => {

    const Command = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Command.prototype.start = null;
    Command.prototype.replay = null;
    Command.prototype.sample = null;
    Command.prototype.watch = null;
    Command.prototype.service = null;
    Command.prototype.reshape = null;
    Command.prototype.look = null;
    Command.prototype.taps = null;
    Command.prototype.stop = null;
    Command.prototype.locate = null;
    Command.prototype.endRecords = null;
    Command.prototype.measureFromMs = null;

    let $oneOfFields;

    $Object.defineProperty(Command.prototype, "kind", {
        get: $util.oneOfGetter($oneOfFields = ["start", "replay", "sample", "watch", "service", "reshape", "look", "taps", "stop", "locate", "endRecords", "measureFromMs"]),
        set: $util.oneOfSetter($oneOfFields)
    });

    Command.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.start != null && $Object.hasOwnProperty.call(message, "start"))
            $root.Start.encode(message.start, writer.uint32(10).fork(), _depth + 1).ldelim();
        if (message.replay != null && $Object.hasOwnProperty.call(message, "replay"))
            $root.Replay.encode(message.replay, writer.uint32(18).fork(), _depth + 1).ldelim();
        if (message.sample != null && $Object.hasOwnProperty.call(message, "sample"))
            $root.Sampling.encode(message.sample, writer.uint32(26).fork(), _depth + 1).ldelim();
        if (message.watch != null && $Object.hasOwnProperty.call(message, "watch"))
            $root.Empty.encode(message.watch, writer.uint32(34).fork(), _depth + 1).ldelim();
        if (message.service != null && $Object.hasOwnProperty.call(message, "service"))
            $root.Service.encode(message.service, writer.uint32(42).fork(), _depth + 1).ldelim();
        if (message.reshape != null && $Object.hasOwnProperty.call(message, "reshape"))
            $root.Reshape.encode(message.reshape, writer.uint32(50).fork(), _depth + 1).ldelim();
        if (message.look != null && $Object.hasOwnProperty.call(message, "look"))
            $root.Look.encode(message.look, writer.uint32(58).fork(), _depth + 1).ldelim();
        if (message.taps != null && $Object.hasOwnProperty.call(message, "taps"))
            $root.Taps.encode(message.taps, writer.uint32(66).fork(), _depth + 1).ldelim();
        if (message.stop != null && $Object.hasOwnProperty.call(message, "stop"))
            $root.Empty.encode(message.stop, writer.uint32(74).fork(), _depth + 1).ldelim();
        if (message.locate != null && $Object.hasOwnProperty.call(message, "locate"))
            writer.uint32(81).double(message.locate);
        if (message.endRecords != null && $Object.hasOwnProperty.call(message, "endRecords"))
            $root.Empty.encode(message.endRecords, writer.uint32(90).fork(), _depth + 1).ldelim();
        if (message.measureFromMs != null && $Object.hasOwnProperty.call(message, "measureFromMs"))
            writer.uint32(97).double(message.measureFromMs);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Command.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Command();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    message.start = $root.Start.decode(reader, reader.size(), $undefined, _depth + 1, message.start);
                    message.kind = "start";
                    continue;
                }
            case 2: {
                    if (wireType !== 2)
                        break;
                    message.replay = $root.Replay.decode(reader, reader.size(), $undefined, _depth + 1, message.replay);
                    message.kind = "replay";
                    continue;
                }
            case 3: {
                    if (wireType !== 2)
                        break;
                    message.sample = $root.Sampling.decode(reader, reader.size(), $undefined, _depth + 1, message.sample);
                    message.kind = "sample";
                    continue;
                }
            case 4: {
                    if (wireType !== 2)
                        break;
                    message.watch = $root.Empty.decode(reader, reader.size(), $undefined, _depth + 1, message.watch);
                    message.kind = "watch";
                    continue;
                }
            case 5: {
                    if (wireType !== 2)
                        break;
                    message.service = $root.Service.decode(reader, reader.size(), $undefined, _depth + 1, message.service);
                    message.kind = "service";
                    continue;
                }
            case 6: {
                    if (wireType !== 2)
                        break;
                    message.reshape = $root.Reshape.decode(reader, reader.size(), $undefined, _depth + 1, message.reshape);
                    message.kind = "reshape";
                    continue;
                }
            case 7: {
                    if (wireType !== 2)
                        break;
                    message.look = $root.Look.decode(reader, reader.size(), $undefined, _depth + 1, message.look);
                    message.kind = "look";
                    continue;
                }
            case 8: {
                    if (wireType !== 2)
                        break;
                    message.taps = $root.Taps.decode(reader, reader.size(), $undefined, _depth + 1, message.taps);
                    message.kind = "taps";
                    continue;
                }
            case 9: {
                    if (wireType !== 2)
                        break;
                    message.stop = $root.Empty.decode(reader, reader.size(), $undefined, _depth + 1, message.stop);
                    message.kind = "stop";
                    continue;
                }
            case 10: {
                    if (wireType !== 1)
                        break;
                    message.locate = reader.double();
                    message.kind = "locate";
                    continue;
                }
            case 11: {
                    if (wireType !== 2)
                        break;
                    message.endRecords = $root.Empty.decode(reader, reader.size(), $undefined, _depth + 1, message.endRecords);
                    message.kind = "endRecords";
                    continue;
                }
            case 12: {
                    if (wireType !== 1)
                        break;
                    message.measureFromMs = reader.double();
                    message.kind = "measureFromMs";
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Command;
})();

export const Start = $root.Start = (() => {

    const Start = function (properties) {
        this.asUser = [];
        this.replacementCodes = [];
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Start.prototype.topologyJson = "";
    Start.prototype.host = "";
    Start.prototype.slowdown = 0;
    Start.prototype.epochMs = 0;
    Start.prototype.policyCode = null;
    Start.prototype.toolsFolder = "";
    Start.prototype.asUser = $util.emptyArray;
    Start.prototype.life = 0;
    Start.prototype.replacementCodes = $util.emptyArray;

    let $oneOfFields;

    // Virtual OneOf for proto3 optional field
    $Object.defineProperty(Start.prototype, "_policyCode", {
        get: $util.oneOfGetter($oneOfFields = ["policyCode"]),
        set: $util.oneOfSetter($oneOfFields)
    });

    Start.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.topologyJson != null && $Object.hasOwnProperty.call(message, "topologyJson") && message.topologyJson !== "")
            writer.uint32(10).string(message.topologyJson);
        if (message.host != null && $Object.hasOwnProperty.call(message, "host") && message.host !== "")
            writer.uint32(18).string(message.host);
        if (message.slowdown != null && $Object.hasOwnProperty.call(message, "slowdown") && !$Object.is(message.slowdown, 0))
            writer.uint32(25).double(message.slowdown);
        if (message.epochMs != null && $Object.hasOwnProperty.call(message, "epochMs") && !$Object.is(message.epochMs, 0))
            writer.uint32(33).double(message.epochMs);
        if (message.policyCode != null && $Object.hasOwnProperty.call(message, "policyCode"))
            $root.PolicyCode.encode(message.policyCode, writer.uint32(42).fork(), _depth + 1).ldelim();
        if (message.toolsFolder != null && $Object.hasOwnProperty.call(message, "toolsFolder") && message.toolsFolder !== "")
            writer.uint32(50).string(message.toolsFolder);
        if (message.asUser != null && message.asUser.length)
            for (let i = 0; i < message.asUser.length; ++i)
                writer.uint32(58).string(message.asUser[i]);
        if (message.life != null && $Object.hasOwnProperty.call(message, "life") && message.life !== 0)
            writer.uint32(64).uint32(message.life);
        if (message.replacementCodes != null && message.replacementCodes.length)
            for (let i = 0; i < message.replacementCodes.length; ++i)
                $root.PolicyCode.encode(message.replacementCodes[i], writer.uint32(74).fork(), _depth + 1).ldelim();
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Start.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Start();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.topologyJson = value;
                    else
                        delete message.topologyJson;
                    continue;
                }
            case 2: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.host = value;
                    else
                        delete message.host;
                    continue;
                }
            case 3: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.slowdown = value;
                    else
                        delete message.slowdown;
                    continue;
                }
            case 4: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.epochMs = value;
                    else
                        delete message.epochMs;
                    continue;
                }
            case 5: {
                    if (wireType !== 2)
                        break;
                    message.policyCode = $root.PolicyCode.decode(reader, reader.size(), $undefined, _depth + 1, message.policyCode);
                    message._policyCode = "policyCode";
                    continue;
                }
            case 6: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.toolsFolder = value;
                    else
                        delete message.toolsFolder;
                    continue;
                }
            case 7: {
                    if (wireType !== 2)
                        break;
                    if (!(message.asUser && message.asUser.length))
                        message.asUser = [];
                    message.asUser.push(reader.stringVerify());
                    continue;
                }
            case 8: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.life = value;
                    else
                        delete message.life;
                    continue;
                }
            case 9: {
                    if (wireType !== 2)
                        break;
                    if (!(message.replacementCodes && message.replacementCodes.length))
                        message.replacementCodes = [];
                    message.replacementCodes.push($root.PolicyCode.decode(reader, reader.size(), $undefined, _depth + 1));
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Start;
})();

export const Sampling = $root.Sampling = (() => {

    const Sampling = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Sampling.prototype.isBrief = false;

    Sampling.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.isBrief != null && $Object.hasOwnProperty.call(message, "isBrief") && message.isBrief !== false)
            writer.uint32(8).bool(message.isBrief);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Sampling.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Sampling();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.bool())
                        message.isBrief = value;
                    else
                        delete message.isBrief;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Sampling;
})();

export const Service = $root.Service = (() => {

    const Service = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Service.prototype.node = 0;
    Service.prototype.isServing = false;

    Service.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.node != null && $Object.hasOwnProperty.call(message, "node") && message.node !== 0)
            writer.uint32(8).uint32(message.node);
        if (message.isServing != null && $Object.hasOwnProperty.call(message, "isServing") && message.isServing !== false)
            writer.uint32(16).bool(message.isServing);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Service.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Service();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.node = value;
                    else
                        delete message.node;
                    continue;
                }
            case 2: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.bool())
                        message.isServing = value;
                    else
                        delete message.isServing;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Service;
})();

export const Reshape = $root.Reshape = (() => {

    const Reshape = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Reshape.prototype.address = "";
    Reshape.prototype.linkJson = "";

    Reshape.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.address != null && $Object.hasOwnProperty.call(message, "address") && message.address !== "")
            writer.uint32(10).string(message.address);
        if (message.linkJson != null && $Object.hasOwnProperty.call(message, "linkJson") && message.linkJson !== "")
            writer.uint32(18).string(message.linkJson);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Reshape.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Reshape();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.address = value;
                    else
                        delete message.address;
                    continue;
                }
            case 2: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.linkJson = value;
                    else
                        delete message.linkJson;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Reshape;
})();

export const Look = $root.Look = (() => {

    const Look = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Look.prototype.factsJson = "";
    Look.prototype.mostSteps = 0;
    Look.prototype.isLast = false;

    Look.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.factsJson != null && $Object.hasOwnProperty.call(message, "factsJson") && message.factsJson !== "")
            writer.uint32(10).string(message.factsJson);
        if (message.mostSteps != null && $Object.hasOwnProperty.call(message, "mostSteps") && !$Object.is(message.mostSteps, 0))
            writer.uint32(17).double(message.mostSteps);
        if (message.isLast != null && $Object.hasOwnProperty.call(message, "isLast") && message.isLast !== false)
            writer.uint32(24).bool(message.isLast);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Look.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Look();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.factsJson = value;
                    else
                        delete message.factsJson;
                    continue;
                }
            case 2: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.mostSteps = value;
                    else
                        delete message.mostSteps;
                    continue;
                }
            case 3: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.bool())
                        message.isLast = value;
                    else
                        delete message.isLast;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Look;
})();

export const Taps = $root.Taps = (() => {

    const Taps = function (properties) {
        this.all = [];
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Taps.prototype.all = $util.emptyArray;

    Taps.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.all != null && message.all.length)
            for (let i = 0; i < message.all.length; ++i)
                $root.Taps.Tap.encode(message.all[i], writer.uint32(10).fork(), _depth + 1).ldelim();
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Taps.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Taps();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    if (!(message.all && message.all.length))
                        message.all = [];
                    message.all.push($root.Taps.Tap.decode(reader, reader.size(), $undefined, _depth + 1));
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    Taps.Tap = (function() {

        const Tap = function (properties) {
            if (properties)
                for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                    if (properties[keys[i]] != null && keys[i] !== "__proto__")
                        this[keys[i]] = properties[keys[i]];
        };

        Tap.prototype.device = "";
        Tap.prototype.snapBytes = 0;
        Tap.prototype.largestBytes = 0;
        Tap.prototype.isSwitch = false;

        Tap.encode = function (message, writer, _depth) {
            if (!writer)
                writer = $Writer.create();
            if (_depth === $undefined)
                _depth = 0;
            if (_depth > $util.recursionLimit)
                throw $Error("max depth exceeded");
            if (message.device != null && $Object.hasOwnProperty.call(message, "device") && message.device !== "")
                writer.uint32(10).string(message.device);
            if (message.snapBytes != null && $Object.hasOwnProperty.call(message, "snapBytes") && message.snapBytes !== 0)
                writer.uint32(16).uint32(message.snapBytes);
            if (message.largestBytes != null && $Object.hasOwnProperty.call(message, "largestBytes") && !$Object.is(message.largestBytes, 0))
                writer.uint32(25).double(message.largestBytes);
            if (message.isSwitch != null && $Object.hasOwnProperty.call(message, "isSwitch") && message.isSwitch !== false)
                writer.uint32(32).bool(message.isSwitch);
            if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                for (let i = 0; i < message.$unknowns.length; ++i)
                    writer.raw(message.$unknowns[i]);
            return writer;
        };

        Tap.decode = function (reader, length, _end, _depth, _target) {
            if (!(reader instanceof $Reader))
                reader = $Reader.create(reader);
            if (_depth === $undefined)
                _depth = 0;
            if (_depth > $Reader.recursionLimit)
                throw $Error("max depth exceeded");
            let end, message, value;
            if (length === $undefined)
                end = reader.len;
            else {
                end = reader.pos + length;
                if (end > reader.len)
                    throw $RangeError("index out of range");
                length = reader.len;
                reader.len = end;
            }
            message = _target || new $root.Taps.Tap();
            while (reader.pos < end) {
                let start = reader.pos;
                let tag = reader.tag();
                if (tag === _end) {
                    _end = $undefined;
                    break;
                }
                let wireType = tag & 7;
                switch (tag >>>= 3) {
                case 1: {
                        if (wireType !== 2)
                            break;
                        if ((value = reader.stringVerify()).length)
                            message.device = value;
                        else
                            delete message.device;
                        continue;
                    }
                case 2: {
                        if (wireType !== 0)
                            break;
                        if (value = reader.uint32())
                            message.snapBytes = value;
                        else
                            delete message.snapBytes;
                        continue;
                    }
                case 3: {
                        if (wireType !== 1)
                            break;
                        if (!$Object.is(value = reader.double(), 0))
                            message.largestBytes = value;
                        else
                            delete message.largestBytes;
                        continue;
                    }
                case 4: {
                        if (wireType !== 0)
                            break;
                        if (value = reader.bool())
                            message.isSwitch = value;
                        else
                            delete message.isSwitch;
                        continue;
                    }
                }
                reader.skipType(wireType, _depth, tag);
                if (!reader.discardUnknown) {
                    $util.makeProp(message, "$unknowns", false);
                    (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                }
            }
            if (length !== $undefined) {
                if (reader.pos !== end)
                    throw $RangeError("index out of range");
                reader.len = length;
            }
            if (_end !== $undefined)
                throw $Error("missing end group");
            return message;
        };

        return Tap;
    })();

    return Taps;
})();

export const PolicyCode = $root.PolicyCode = (() => {

    const PolicyCode = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    PolicyCode.prototype.path = "";
    PolicyCode.prototype.script = "";
    PolicyCode.prototype.sourceMap = "";
    PolicyCode.prototype.sha256 = "";

    PolicyCode.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.path != null && $Object.hasOwnProperty.call(message, "path") && message.path !== "")
            writer.uint32(10).string(message.path);
        if (message.script != null && $Object.hasOwnProperty.call(message, "script") && message.script !== "")
            writer.uint32(18).string(message.script);
        if (message.sourceMap != null && $Object.hasOwnProperty.call(message, "sourceMap") && message.sourceMap !== "")
            writer.uint32(26).string(message.sourceMap);
        if (message.sha256 != null && $Object.hasOwnProperty.call(message, "sha256") && message.sha256 !== "")
            writer.uint32(34).string(message.sha256);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    PolicyCode.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.PolicyCode();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.path = value;
                    else
                        delete message.path;
                    continue;
                }
            case 2: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.script = value;
                    else
                        delete message.script;
                    continue;
                }
            case 3: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.sourceMap = value;
                    else
                        delete message.sourceMap;
                    continue;
                }
            case 4: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.sha256 = value;
                    else
                        delete message.sha256;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return PolicyCode;
})();

export const Replay = $root.Replay = (() => {

    const Replay = function (properties) {
        this.carried = [];
        this.arrivals = [];
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Replay.prototype.startMs = 0;
    Replay.prototype.warmupRequests = 0;
    Replay.prototype.warmupMs = 0;
    Replay.prototype.totalRequests = 0;
    Replay.prototype.durationMs = 0;
    Replay.prototype.firstRequest = 0;
    Replay.prototype.requestsPerSecond = 0;
    Replay.prototype.connections = 0;
    Replay.prototype.carried = $util.emptyArray;
    Replay.prototype.drainMs = 0;
    Replay.prototype.arrivals = $util.emptyArray;

    Replay.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.startMs != null && $Object.hasOwnProperty.call(message, "startMs") && !$Object.is(message.startMs, 0))
            writer.uint32(9).double(message.startMs);
        if (message.warmupRequests != null && $Object.hasOwnProperty.call(message, "warmupRequests") && !$Object.is(message.warmupRequests, 0))
            writer.uint32(17).double(message.warmupRequests);
        if (message.warmupMs != null && $Object.hasOwnProperty.call(message, "warmupMs") && !$Object.is(message.warmupMs, 0))
            writer.uint32(25).double(message.warmupMs);
        if (message.totalRequests != null && $Object.hasOwnProperty.call(message, "totalRequests") && !$Object.is(message.totalRequests, 0))
            writer.uint32(33).double(message.totalRequests);
        if (message.durationMs != null && $Object.hasOwnProperty.call(message, "durationMs") && !$Object.is(message.durationMs, 0))
            writer.uint32(41).double(message.durationMs);
        if (message.firstRequest != null && $Object.hasOwnProperty.call(message, "firstRequest") && !$Object.is(message.firstRequest, 0))
            writer.uint32(49).double(message.firstRequest);
        if (message.requestsPerSecond != null && $Object.hasOwnProperty.call(message, "requestsPerSecond") && !$Object.is(message.requestsPerSecond, 0))
            writer.uint32(57).double(message.requestsPerSecond);
        if (message.connections != null && $Object.hasOwnProperty.call(message, "connections") && message.connections !== 0)
            writer.uint32(64).uint32(message.connections);
        if (message.carried != null && message.carried.length)
            writer.uint32(74).doubles(message.carried);
        if (message.drainMs != null && $Object.hasOwnProperty.call(message, "drainMs") && !$Object.is(message.drainMs, 0))
            writer.uint32(81).double(message.drainMs);
        if (message.arrivals != null && message.arrivals.length)
            writer.uint32(90).doubles(message.arrivals);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Replay.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Replay();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.startMs = value;
                    else
                        delete message.startMs;
                    continue;
                }
            case 2: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.warmupRequests = value;
                    else
                        delete message.warmupRequests;
                    continue;
                }
            case 3: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.warmupMs = value;
                    else
                        delete message.warmupMs;
                    continue;
                }
            case 4: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.totalRequests = value;
                    else
                        delete message.totalRequests;
                    continue;
                }
            case 5: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.durationMs = value;
                    else
                        delete message.durationMs;
                    continue;
                }
            case 6: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.firstRequest = value;
                    else
                        delete message.firstRequest;
                    continue;
                }
            case 7: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.requestsPerSecond = value;
                    else
                        delete message.requestsPerSecond;
                    continue;
                }
            case 8: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.connections = value;
                    else
                        delete message.connections;
                    continue;
                }
            case 9: {
                    if (wireType === 2) {
                        if (!(message.carried && message.carried.length))
                            message.carried = [];
                        reader.doubles(message.carried);
                        continue;
                    }
                    if (wireType !== 1)
                        break;
                    if (!(message.carried && message.carried.length))
                        message.carried = [];
                    message.carried.push(reader.double());
                    continue;
                }
            case 10: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.drainMs = value;
                    else
                        delete message.drainMs;
                    continue;
                }
            case 11: {
                    if (wireType === 2) {
                        if (!(message.arrivals && message.arrivals.length))
                            message.arrivals = [];
                        reader.doubles(message.arrivals);
                        continue;
                    }
                    if (wireType !== 1)
                        break;
                    if (!(message.arrivals && message.arrivals.length))
                        message.arrivals = [];
                    message.arrivals.push(reader.double());
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Replay;
})();

export const Report = $root.Report = (() => {

    const Report = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Report.prototype.ready = null;
    Report.prototype.sample = null;
    Report.prototype.warmedUpAtMs = null;
    Report.prototype.finishedAtMs = null;
    Report.prototype.failure = null;
    Report.prototype.notice = null;
    Report.prototype.answerJson = null;
    Report.prototype.changeJson = null;
    Report.prototype.captured = null;
    Report.prototype.rows = null;

    let $oneOfFields;

    $Object.defineProperty(Report.prototype, "kind", {
        get: $util.oneOfGetter($oneOfFields = ["ready", "sample", "warmedUpAtMs", "finishedAtMs", "failure", "notice", "answerJson", "changeJson", "captured", "rows"]),
        set: $util.oneOfSetter($oneOfFields)
    });

    Report.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.ready != null && $Object.hasOwnProperty.call(message, "ready"))
            $root.Ready.encode(message.ready, writer.uint32(10).fork(), _depth + 1).ldelim();
        if (message.sample != null && $Object.hasOwnProperty.call(message, "sample"))
            $root.Sample.encode(message.sample, writer.uint32(18).fork(), _depth + 1).ldelim();
        if (message.warmedUpAtMs != null && $Object.hasOwnProperty.call(message, "warmedUpAtMs"))
            writer.uint32(25).double(message.warmedUpAtMs);
        if (message.finishedAtMs != null && $Object.hasOwnProperty.call(message, "finishedAtMs"))
            writer.uint32(33).double(message.finishedAtMs);
        if (message.failure != null && $Object.hasOwnProperty.call(message, "failure"))
            writer.uint32(42).string(message.failure);
        if (message.notice != null && $Object.hasOwnProperty.call(message, "notice"))
            $root.Notice.encode(message.notice, writer.uint32(50).fork(), _depth + 1).ldelim();
        if (message.answerJson != null && $Object.hasOwnProperty.call(message, "answerJson"))
            writer.uint32(58).string(message.answerJson);
        if (message.changeJson != null && $Object.hasOwnProperty.call(message, "changeJson"))
            writer.uint32(66).string(message.changeJson);
        if (message.captured != null && $Object.hasOwnProperty.call(message, "captured"))
            $root.Captured.encode(message.captured, writer.uint32(74).fork(), _depth + 1).ldelim();
        if (message.rows != null && $Object.hasOwnProperty.call(message, "rows"))
            $root.Rows.encode(message.rows, writer.uint32(82).fork(), _depth + 1).ldelim();
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Report.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Report();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    message.ready = $root.Ready.decode(reader, reader.size(), $undefined, _depth + 1, message.ready);
                    message.kind = "ready";
                    continue;
                }
            case 2: {
                    if (wireType !== 2)
                        break;
                    message.sample = $root.Sample.decode(reader, reader.size(), $undefined, _depth + 1, message.sample);
                    message.kind = "sample";
                    continue;
                }
            case 3: {
                    if (wireType !== 1)
                        break;
                    message.warmedUpAtMs = reader.double();
                    message.kind = "warmedUpAtMs";
                    continue;
                }
            case 4: {
                    if (wireType !== 1)
                        break;
                    message.finishedAtMs = reader.double();
                    message.kind = "finishedAtMs";
                    continue;
                }
            case 5: {
                    if (wireType !== 2)
                        break;
                    message.failure = reader.stringVerify();
                    message.kind = "failure";
                    continue;
                }
            case 6: {
                    if (wireType !== 2)
                        break;
                    message.notice = $root.Notice.decode(reader, reader.size(), $undefined, _depth + 1, message.notice);
                    message.kind = "notice";
                    continue;
                }
            case 7: {
                    if (wireType !== 2)
                        break;
                    message.answerJson = reader.stringVerify();
                    message.kind = "answerJson";
                    continue;
                }
            case 8: {
                    if (wireType !== 2)
                        break;
                    message.changeJson = reader.stringVerify();
                    message.kind = "changeJson";
                    continue;
                }
            case 9: {
                    if (wireType !== 2)
                        break;
                    message.captured = $root.Captured.decode(reader, reader.size(), $undefined, _depth + 1, message.captured);
                    message.kind = "captured";
                    continue;
                }
            case 10: {
                    if (wireType !== 2)
                        break;
                    message.rows = $root.Rows.decode(reader, reader.size(), $undefined, _depth + 1, message.rows);
                    message.kind = "rows";
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Report;
})();

export const Rows = $root.Rows = (() => {

    const Rows = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Rows.prototype.bytes = $util.newBuffer([]);
    Rows.prototype.count = 0;

    Rows.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.bytes != null && $Object.hasOwnProperty.call(message, "bytes") && message.bytes.length)
            writer.uint32(10).bytes(message.bytes);
        if (message.count != null && $Object.hasOwnProperty.call(message, "count") && message.count !== 0)
            writer.uint32(16).uint32(message.count);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Rows.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Rows();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.bytes()).length)
                        message.bytes = value;
                    else
                        delete message.bytes;
                    continue;
                }
            case 2: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.count = value;
                    else
                        delete message.count;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Rows;
})();

export const Captured = $root.Captured = (() => {

    const Captured = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Captured.prototype.tap = 0;
    Captured.prototype.records = $util.newBuffer([]);

    Captured.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.tap != null && $Object.hasOwnProperty.call(message, "tap") && message.tap !== 0)
            writer.uint32(8).uint32(message.tap);
        if (message.records != null && $Object.hasOwnProperty.call(message, "records") && message.records.length)
            writer.uint32(18).bytes(message.records);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Captured.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Captured();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.tap = value;
                    else
                        delete message.tap;
                    continue;
                }
            case 2: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.bytes()).length)
                        message.records = value;
                    else
                        delete message.records;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Captured;
})();

export const Ready = $root.Ready = (() => {

    const Ready = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Ready.prototype.processGroup = 0;

    Ready.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.processGroup != null && $Object.hasOwnProperty.call(message, "processGroup") && message.processGroup !== 0)
            writer.uint32(8).uint32(message.processGroup);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Ready.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Ready();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.processGroup = value;
                    else
                        delete message.processGroup;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Ready;
})();

export const Notice = $root.Notice = (() => {

    const Notice = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Notice.prototype.kind = "";
    Notice.prototype.host = "";
    Notice.prototype.atMs = 0;
    Notice.prototype.load = null;

    let $oneOfFields;

    // Virtual OneOf for proto3 optional field
    $Object.defineProperty(Notice.prototype, "_load", {
        get: $util.oneOfGetter($oneOfFields = ["load"]),
        set: $util.oneOfSetter($oneOfFields)
    });

    Notice.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.kind != null && $Object.hasOwnProperty.call(message, "kind") && message.kind !== "")
            writer.uint32(10).string(message.kind);
        if (message.host != null && $Object.hasOwnProperty.call(message, "host") && message.host !== "")
            writer.uint32(18).string(message.host);
        if (message.atMs != null && $Object.hasOwnProperty.call(message, "atMs") && !$Object.is(message.atMs, 0))
            writer.uint32(25).double(message.atMs);
        if (message.load != null && $Object.hasOwnProperty.call(message, "load"))
            writer.uint32(33).double(message.load);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Notice.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Notice();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.kind = value;
                    else
                        delete message.kind;
                    continue;
                }
            case 2: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.host = value;
                    else
                        delete message.host;
                    continue;
                }
            case 3: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.atMs = value;
                    else
                        delete message.atMs;
                    continue;
                }
            case 4: {
                    if (wireType !== 1)
                        break;
                    message.load = reader.double();
                    message._load = "load";
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Notice;
})();

export const Sample = $root.Sample = (() => {

    const Sample = function (properties) {
        this.counters = {};
        this.servedBy = {};
        this.errorCauses = {};
        this.loads = {};
        this.gauges = {};
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Sample.prototype.counters = $util.emptyObject;
    Sample.prototype.latencies = null;
    Sample.prototype.servedBy = $util.emptyObject;
    Sample.prototype.errorCauses = $util.emptyObject;
    Sample.prototype.backlog = null;
    Sample.prototype.loads = $util.emptyObject;
    Sample.prototype.gauges = $util.emptyObject;
    Sample.prototype.holdups = null;

    let $oneOfFields;

    // Virtual OneOf for proto3 optional field
    $Object.defineProperty(Sample.prototype, "_latencies", {
        get: $util.oneOfGetter($oneOfFields = ["latencies"]),
        set: $util.oneOfSetter($oneOfFields)
    });

    // Virtual OneOf for proto3 optional field
    $Object.defineProperty(Sample.prototype, "_backlog", {
        get: $util.oneOfGetter($oneOfFields = ["backlog"]),
        set: $util.oneOfSetter($oneOfFields)
    });

    // Virtual OneOf for proto3 optional field
    $Object.defineProperty(Sample.prototype, "_holdups", {
        get: $util.oneOfGetter($oneOfFields = ["holdups"]),
        set: $util.oneOfSetter($oneOfFields)
    });

    Sample.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.counters != null && $Object.hasOwnProperty.call(message, "counters"))
            for (let keys = $Object.keys(message.counters), i = 0; i < keys.length; ++i)
                writer.uint32(10).fork().uint32(10).string(keys[i]).uint32(17).double(message.counters[keys[i]]).ldelim();
        if (message.latencies != null && $Object.hasOwnProperty.call(message, "latencies"))
            $root.Latencies.encode(message.latencies, writer.uint32(18).fork(), _depth + 1).ldelim();
        if (message.servedBy != null && $Object.hasOwnProperty.call(message, "servedBy"))
            for (let keys = $Object.keys(message.servedBy), i = 0; i < keys.length; ++i)
                writer.uint32(26).fork().uint32(10).string(keys[i]).uint32(17).double(message.servedBy[keys[i]]).ldelim();
        if (message.errorCauses != null && $Object.hasOwnProperty.call(message, "errorCauses"))
            for (let keys = $Object.keys(message.errorCauses), i = 0; i < keys.length; ++i)
                writer.uint32(34).fork().uint32(10).string(keys[i]).uint32(17).double(message.errorCauses[keys[i]]).ldelim();
        if (message.loads != null && $Object.hasOwnProperty.call(message, "loads"))
            for (let keys = $Object.keys(message.loads), i = 0; i < keys.length; ++i)
                writer.uint32(42).fork().uint32(10).string(keys[i]).uint32(17).double(message.loads[keys[i]]).ldelim();
        if (message.gauges != null && $Object.hasOwnProperty.call(message, "gauges"))
            for (let keys = $Object.keys(message.gauges), i = 0; i < keys.length; ++i)
                writer.uint32(50).fork().uint32(10).string(keys[i]).uint32(17).double(message.gauges[keys[i]]).ldelim();
        if (message.backlog != null && $Object.hasOwnProperty.call(message, "backlog"))
            $root.Backlog.encode(message.backlog, writer.uint32(58).fork(), _depth + 1).ldelim();
        if (message.holdups != null && $Object.hasOwnProperty.call(message, "holdups"))
            $root.Histogram.encode(message.holdups, writer.uint32(66).fork(), _depth + 1).ldelim();
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Sample.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, key, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Sample();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    if (message.counters === $util.emptyObject)
                        message.counters = {};
                    let end2 = reader.size() + reader.pos;
                    if (end2 > reader.len)
                        throw $RangeError("index out of range");
                    reader.len = end2;
                    key = "";
                    value = 0;
                    while (reader.pos < end2) {
                        let tag2 = reader.tag();
                        wireType = tag2 & 7;
                        switch (tag2 >>>= 3) {
                        case 1:
                            if (wireType !== 2)
                                break;
                            key = reader.stringVerify();
                            continue;
                        case 2:
                            if (wireType !== 1)
                                break;
                            value = reader.double();
                            continue;
                        }
                        reader.skipType(wireType, _depth, tag2);
                    }
                    if (reader.pos !== end2)
                        throw $RangeError("index out of range");
                    reader.len = end;
                    if (key === "__proto__")
                        $util.makeProp(message.counters, key);
                    message.counters[key] = value;
                    continue;
                }
            case 2: {
                    if (wireType !== 2)
                        break;
                    message.latencies = $root.Latencies.decode(reader, reader.size(), $undefined, _depth + 1, message.latencies);
                    message._latencies = "latencies";
                    continue;
                }
            case 3: {
                    if (wireType !== 2)
                        break;
                    if (message.servedBy === $util.emptyObject)
                        message.servedBy = {};
                    let end2 = reader.size() + reader.pos;
                    if (end2 > reader.len)
                        throw $RangeError("index out of range");
                    reader.len = end2;
                    key = "";
                    value = 0;
                    while (reader.pos < end2) {
                        let tag2 = reader.tag();
                        wireType = tag2 & 7;
                        switch (tag2 >>>= 3) {
                        case 1:
                            if (wireType !== 2)
                                break;
                            key = reader.stringVerify();
                            continue;
                        case 2:
                            if (wireType !== 1)
                                break;
                            value = reader.double();
                            continue;
                        }
                        reader.skipType(wireType, _depth, tag2);
                    }
                    if (reader.pos !== end2)
                        throw $RangeError("index out of range");
                    reader.len = end;
                    if (key === "__proto__")
                        $util.makeProp(message.servedBy, key);
                    message.servedBy[key] = value;
                    continue;
                }
            case 4: {
                    if (wireType !== 2)
                        break;
                    if (message.errorCauses === $util.emptyObject)
                        message.errorCauses = {};
                    let end2 = reader.size() + reader.pos;
                    if (end2 > reader.len)
                        throw $RangeError("index out of range");
                    reader.len = end2;
                    key = "";
                    value = 0;
                    while (reader.pos < end2) {
                        let tag2 = reader.tag();
                        wireType = tag2 & 7;
                        switch (tag2 >>>= 3) {
                        case 1:
                            if (wireType !== 2)
                                break;
                            key = reader.stringVerify();
                            continue;
                        case 2:
                            if (wireType !== 1)
                                break;
                            value = reader.double();
                            continue;
                        }
                        reader.skipType(wireType, _depth, tag2);
                    }
                    if (reader.pos !== end2)
                        throw $RangeError("index out of range");
                    reader.len = end;
                    if (key === "__proto__")
                        $util.makeProp(message.errorCauses, key);
                    message.errorCauses[key] = value;
                    continue;
                }
            case 7: {
                    if (wireType !== 2)
                        break;
                    message.backlog = $root.Backlog.decode(reader, reader.size(), $undefined, _depth + 1, message.backlog);
                    message._backlog = "backlog";
                    continue;
                }
            case 5: {
                    if (wireType !== 2)
                        break;
                    if (message.loads === $util.emptyObject)
                        message.loads = {};
                    let end2 = reader.size() + reader.pos;
                    if (end2 > reader.len)
                        throw $RangeError("index out of range");
                    reader.len = end2;
                    key = "";
                    value = 0;
                    while (reader.pos < end2) {
                        let tag2 = reader.tag();
                        wireType = tag2 & 7;
                        switch (tag2 >>>= 3) {
                        case 1:
                            if (wireType !== 2)
                                break;
                            key = reader.stringVerify();
                            continue;
                        case 2:
                            if (wireType !== 1)
                                break;
                            value = reader.double();
                            continue;
                        }
                        reader.skipType(wireType, _depth, tag2);
                    }
                    if (reader.pos !== end2)
                        throw $RangeError("index out of range");
                    reader.len = end;
                    if (key === "__proto__")
                        $util.makeProp(message.loads, key);
                    message.loads[key] = value;
                    continue;
                }
            case 6: {
                    if (wireType !== 2)
                        break;
                    if (message.gauges === $util.emptyObject)
                        message.gauges = {};
                    let end2 = reader.size() + reader.pos;
                    if (end2 > reader.len)
                        throw $RangeError("index out of range");
                    reader.len = end2;
                    key = "";
                    value = 0;
                    while (reader.pos < end2) {
                        let tag2 = reader.tag();
                        wireType = tag2 & 7;
                        switch (tag2 >>>= 3) {
                        case 1:
                            if (wireType !== 2)
                                break;
                            key = reader.stringVerify();
                            continue;
                        case 2:
                            if (wireType !== 1)
                                break;
                            value = reader.double();
                            continue;
                        }
                        reader.skipType(wireType, _depth, tag2);
                    }
                    if (reader.pos !== end2)
                        throw $RangeError("index out of range");
                    reader.len = end;
                    if (key === "__proto__")
                        $util.makeProp(message.gauges, key);
                    message.gauges[key] = value;
                    continue;
                }
            case 8: {
                    if (wireType !== 2)
                        break;
                    message.holdups = $root.Histogram.decode(reader, reader.size(), $undefined, _depth + 1, message.holdups);
                    message._holdups = "holdups";
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Sample;
})();

export const Histogram = $root.Histogram = (() => {

    const Histogram = function (properties) {
        this.places = [];
        this.counts = [];
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Histogram.prototype.places = $util.emptyArray;
    Histogram.prototype.counts = $util.emptyArray;
    Histogram.prototype.sumMs = 0;
    Histogram.prototype.maxMs = 0;

    Histogram.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.places != null && message.places.length)
            writer.uint32(10).uint32s(message.places);
        if (message.counts != null && message.counts.length)
            writer.uint32(18).doubles(message.counts);
        if (message.sumMs != null && $Object.hasOwnProperty.call(message, "sumMs") && !$Object.is(message.sumMs, 0))
            writer.uint32(25).double(message.sumMs);
        if (message.maxMs != null && $Object.hasOwnProperty.call(message, "maxMs") && !$Object.is(message.maxMs, 0))
            writer.uint32(33).double(message.maxMs);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Histogram.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Histogram();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType === 2) {
                        if (!(message.places && message.places.length))
                            message.places = [];
                        reader.uint32s(message.places);
                        continue;
                    }
                    if (wireType !== 0)
                        break;
                    if (!(message.places && message.places.length))
                        message.places = [];
                    message.places.push(reader.uint32());
                    continue;
                }
            case 2: {
                    if (wireType === 2) {
                        if (!(message.counts && message.counts.length))
                            message.counts = [];
                        reader.doubles(message.counts);
                        continue;
                    }
                    if (wireType !== 1)
                        break;
                    if (!(message.counts && message.counts.length))
                        message.counts = [];
                    message.counts.push(reader.double());
                    continue;
                }
            case 3: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.sumMs = value;
                    else
                        delete message.sumMs;
                    continue;
                }
            case 4: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.maxMs = value;
                    else
                        delete message.maxMs;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Histogram;
})();

export const Latencies = $root.Latencies = (() => {

    const Latencies = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Latencies.prototype.answered = null;
    Latencies.prototype.failed = null;
    Latencies.prototype.unfinished = null;

    Latencies.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.answered != null && $Object.hasOwnProperty.call(message, "answered"))
            $root.Histogram.encode(message.answered, writer.uint32(10).fork(), _depth + 1).ldelim();
        if (message.failed != null && $Object.hasOwnProperty.call(message, "failed"))
            $root.Histogram.encode(message.failed, writer.uint32(18).fork(), _depth + 1).ldelim();
        if (message.unfinished != null && $Object.hasOwnProperty.call(message, "unfinished"))
            $root.Histogram.encode(message.unfinished, writer.uint32(26).fork(), _depth + 1).ldelim();
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Latencies.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Latencies();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    message.answered = $root.Histogram.decode(reader, reader.size(), $undefined, _depth + 1, message.answered);
                    continue;
                }
            case 2: {
                    if (wireType !== 2)
                        break;
                    message.failed = $root.Histogram.decode(reader, reader.size(), $undefined, _depth + 1, message.failed);
                    continue;
                }
            case 3: {
                    if (wireType !== 2)
                        break;
                    message.unfinished = $root.Histogram.decode(reader, reader.size(), $undefined, _depth + 1, message.unfinished);
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Latencies;
})();

export const Backlog = $root.Backlog = (() => {

    const Backlog = function (properties) {
        this.arrivals = [];
        this.sums = [];
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Backlog.prototype.arrivals = $util.emptyArray;
    Backlog.prototype.sums = $util.emptyArray;

    Backlog.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.arrivals != null && message.arrivals.length)
            writer.uint32(10).doubles(message.arrivals);
        if (message.sums != null && message.sums.length)
            writer.uint32(18).doubles(message.sums);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Backlog.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Backlog();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType === 2) {
                        if (!(message.arrivals && message.arrivals.length))
                            message.arrivals = [];
                        reader.doubles(message.arrivals);
                        continue;
                    }
                    if (wireType !== 1)
                        break;
                    if (!(message.arrivals && message.arrivals.length))
                        message.arrivals = [];
                    message.arrivals.push(reader.double());
                    continue;
                }
            case 2: {
                    if (wireType === 2) {
                        if (!(message.sums && message.sums.length))
                            message.sums = [];
                        reader.doubles(message.sums);
                        continue;
                    }
                    if (wireType !== 1)
                        break;
                    if (!(message.sums && message.sums.length))
                        message.sums = [];
                    message.sums.push(reader.double());
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Backlog;
})();

export const HandoffMessage = $root.HandoffMessage = (() => {

    const HandoffMessage = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    HandoffMessage.prototype.id = 0;
    HandoffMessage.prototype.take = null;
    HandoffMessage.prototype.abort = null;
    HandoffMessage.prototype.taken = null;
    HandoffMessage.prototype.refused = null;
    HandoffMessage.prototype.closed = null;
    HandoffMessage.prototype.move = null;
    HandoffMessage.prototype.left = null;
    HandoffMessage.prototype.ask = null;

    let $oneOfFields;

    $Object.defineProperty(HandoffMessage.prototype, "kind", {
        get: $util.oneOfGetter($oneOfFields = ["take", "abort", "taken", "refused", "closed", "move", "left", "ask"]),
        set: $util.oneOfSetter($oneOfFields)
    });

    HandoffMessage.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.id != null && $Object.hasOwnProperty.call(message, "id") && message.id !== 0)
            writer.uint32(8).uint32(message.id);
        if (message.take != null && $Object.hasOwnProperty.call(message, "take"))
            $root.Take.encode(message.take, writer.uint32(18).fork(), _depth + 1).ldelim();
        if (message.abort != null && $Object.hasOwnProperty.call(message, "abort"))
            $root.Empty.encode(message.abort, writer.uint32(26).fork(), _depth + 1).ldelim();
        if (message.taken != null && $Object.hasOwnProperty.call(message, "taken"))
            $root.Empty.encode(message.taken, writer.uint32(34).fork(), _depth + 1).ldelim();
        if (message.refused != null && $Object.hasOwnProperty.call(message, "refused"))
            writer.uint32(42).string(message.refused);
        if (message.closed != null && $Object.hasOwnProperty.call(message, "closed"))
            $root.Empty.encode(message.closed, writer.uint32(50).fork(), _depth + 1).ldelim();
        if (message.move != null && $Object.hasOwnProperty.call(message, "move"))
            $root.Move.encode(message.move, writer.uint32(58).fork(), _depth + 1).ldelim();
        if (message.left != null && $Object.hasOwnProperty.call(message, "left"))
            $root.Empty.encode(message.left, writer.uint32(66).fork(), _depth + 1).ldelim();
        if (message.ask != null && $Object.hasOwnProperty.call(message, "ask"))
            $root.Empty.encode(message.ask, writer.uint32(74).fork(), _depth + 1).ldelim();
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    HandoffMessage.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.HandoffMessage();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.id = value;
                    else
                        delete message.id;
                    continue;
                }
            case 2: {
                    if (wireType !== 2)
                        break;
                    message.take = $root.Take.decode(reader, reader.size(), $undefined, _depth + 1, message.take);
                    message.kind = "take";
                    continue;
                }
            case 3: {
                    if (wireType !== 2)
                        break;
                    message.abort = $root.Empty.decode(reader, reader.size(), $undefined, _depth + 1, message.abort);
                    message.kind = "abort";
                    continue;
                }
            case 4: {
                    if (wireType !== 2)
                        break;
                    message.taken = $root.Empty.decode(reader, reader.size(), $undefined, _depth + 1, message.taken);
                    message.kind = "taken";
                    continue;
                }
            case 5: {
                    if (wireType !== 2)
                        break;
                    message.refused = reader.stringVerify();
                    message.kind = "refused";
                    continue;
                }
            case 6: {
                    if (wireType !== 2)
                        break;
                    message.closed = $root.Empty.decode(reader, reader.size(), $undefined, _depth + 1, message.closed);
                    message.kind = "closed";
                    continue;
                }
            case 7: {
                    if (wireType !== 2)
                        break;
                    message.move = $root.Move.decode(reader, reader.size(), $undefined, _depth + 1, message.move);
                    message.kind = "move";
                    continue;
                }
            case 8: {
                    if (wireType !== 2)
                        break;
                    message.left = $root.Empty.decode(reader, reader.size(), $undefined, _depth + 1, message.left);
                    message.kind = "left";
                    continue;
                }
            case 9: {
                    if (wireType !== 2)
                        break;
                    message.ask = $root.Empty.decode(reader, reader.size(), $undefined, _depth + 1, message.ask);
                    message.kind = "ask";
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return HandoffMessage;
})();

export const Take = $root.Take = (() => {

    const Take = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Take.prototype.state = null;
    Take.prototype.arrival = 0;
    Take.prototype.acceptorName = "";
    Take.prototype.ticket = 0;

    Take.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.state != null && $Object.hasOwnProperty.call(message, "state"))
            $root.TcpState.encode(message.state, writer.uint32(10).fork(), _depth + 1).ldelim();
        if (message.arrival != null && $Object.hasOwnProperty.call(message, "arrival") && message.arrival !== 0)
            writer.uint32(16).uint32(message.arrival);
        if (message.acceptorName != null && $Object.hasOwnProperty.call(message, "acceptorName") && message.acceptorName !== "")
            writer.uint32(26).string(message.acceptorName);
        if (message.ticket != null && $Object.hasOwnProperty.call(message, "ticket") && !$Object.is(message.ticket, 0))
            writer.uint32(33).double(message.ticket);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Take.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Take();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    message.state = $root.TcpState.decode(reader, reader.size(), $undefined, _depth + 1, message.state);
                    continue;
                }
            case 2: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.arrival = value;
                    else
                        delete message.arrival;
                    continue;
                }
            case 3: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.acceptorName = value;
                    else
                        delete message.acceptorName;
                    continue;
                }
            case 4: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.ticket = value;
                    else
                        delete message.ticket;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Take;
})();

export const Move = $root.Move = (() => {

    const Move = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Move.prototype.state = null;
    Move.prototype.node = 0;

    Move.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.state != null && $Object.hasOwnProperty.call(message, "state"))
            $root.TcpState.encode(message.state, writer.uint32(10).fork(), _depth + 1).ldelim();
        if (message.node != null && $Object.hasOwnProperty.call(message, "node") && message.node !== 0)
            writer.uint32(16).uint32(message.node);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Move.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Move();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    message.state = $root.TcpState.decode(reader, reader.size(), $undefined, _depth + 1, message.state);
                    continue;
                }
            case 2: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.node = value;
                    else
                        delete message.node;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Move;
})();

export const TcpState = $root.TcpState = (() => {

    const TcpState = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    TcpState.prototype.clientIp = 0;
    TcpState.prototype.clientPort = 0;
    TcpState.prototype.sendNext = 0;
    TcpState.prototype.receiveNext = 0;
    TcpState.prototype.received = $util.newBuffer([]);
    TcpState.prototype.clientClosed = false;
    TcpState.prototype.mss = 0;
    TcpState.prototype.options = 0;
    TcpState.prototype.windowScales = 0;
    TcpState.prototype.timestamp = 0;
    TcpState.prototype.window = $util.newBuffer([]);
    TcpState.prototype.serverIp = 0;
    TcpState.prototype.unacknowledged = $util.newBuffer([]);
    TcpState.prototype.roundTripUs = 0;

    TcpState.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.clientIp != null && $Object.hasOwnProperty.call(message, "clientIp") && message.clientIp !== 0)
            writer.uint32(13).fixed32(message.clientIp);
        if (message.clientPort != null && $Object.hasOwnProperty.call(message, "clientPort") && message.clientPort !== 0)
            writer.uint32(16).uint32(message.clientPort);
        if (message.sendNext != null && $Object.hasOwnProperty.call(message, "sendNext") && message.sendNext !== 0)
            writer.uint32(29).fixed32(message.sendNext);
        if (message.receiveNext != null && $Object.hasOwnProperty.call(message, "receiveNext") && message.receiveNext !== 0)
            writer.uint32(37).fixed32(message.receiveNext);
        if (message.received != null && $Object.hasOwnProperty.call(message, "received") && message.received.length)
            writer.uint32(42).bytes(message.received);
        if (message.clientClosed != null && $Object.hasOwnProperty.call(message, "clientClosed") && message.clientClosed !== false)
            writer.uint32(48).bool(message.clientClosed);
        if (message.mss != null && $Object.hasOwnProperty.call(message, "mss") && message.mss !== 0)
            writer.uint32(56).uint32(message.mss);
        if (message.options != null && $Object.hasOwnProperty.call(message, "options") && message.options !== 0)
            writer.uint32(64).uint32(message.options);
        if (message.windowScales != null && $Object.hasOwnProperty.call(message, "windowScales") && message.windowScales !== 0)
            writer.uint32(72).uint32(message.windowScales);
        if (message.timestamp != null && $Object.hasOwnProperty.call(message, "timestamp") && message.timestamp !== 0)
            writer.uint32(85).fixed32(message.timestamp);
        if (message.window != null && $Object.hasOwnProperty.call(message, "window") && message.window.length)
            writer.uint32(90).bytes(message.window);
        if (message.serverIp != null && $Object.hasOwnProperty.call(message, "serverIp") && message.serverIp !== 0)
            writer.uint32(101).fixed32(message.serverIp);
        if (message.unacknowledged != null && $Object.hasOwnProperty.call(message, "unacknowledged") && message.unacknowledged.length)
            writer.uint32(106).bytes(message.unacknowledged);
        if (message.roundTripUs != null && $Object.hasOwnProperty.call(message, "roundTripUs") && message.roundTripUs !== 0)
            writer.uint32(112).uint32(message.roundTripUs);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    TcpState.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.TcpState();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 5)
                        break;
                    if (value = reader.fixed32())
                        message.clientIp = value;
                    else
                        delete message.clientIp;
                    continue;
                }
            case 2: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.clientPort = value;
                    else
                        delete message.clientPort;
                    continue;
                }
            case 3: {
                    if (wireType !== 5)
                        break;
                    if (value = reader.fixed32())
                        message.sendNext = value;
                    else
                        delete message.sendNext;
                    continue;
                }
            case 4: {
                    if (wireType !== 5)
                        break;
                    if (value = reader.fixed32())
                        message.receiveNext = value;
                    else
                        delete message.receiveNext;
                    continue;
                }
            case 5: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.bytes()).length)
                        message.received = value;
                    else
                        delete message.received;
                    continue;
                }
            case 6: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.bool())
                        message.clientClosed = value;
                    else
                        delete message.clientClosed;
                    continue;
                }
            case 7: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.mss = value;
                    else
                        delete message.mss;
                    continue;
                }
            case 8: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.options = value;
                    else
                        delete message.options;
                    continue;
                }
            case 9: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.windowScales = value;
                    else
                        delete message.windowScales;
                    continue;
                }
            case 10: {
                    if (wireType !== 5)
                        break;
                    if (value = reader.fixed32())
                        message.timestamp = value;
                    else
                        delete message.timestamp;
                    continue;
                }
            case 11: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.bytes()).length)
                        message.window = value;
                    else
                        delete message.window;
                    continue;
                }
            case 12: {
                    if (wireType !== 5)
                        break;
                    if (value = reader.fixed32())
                        message.serverIp = value;
                    else
                        delete message.serverIp;
                    continue;
                }
            case 13: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.bytes()).length)
                        message.unacknowledged = value;
                    else
                        delete message.unacknowledged;
                    continue;
                }
            case 14: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.roundTripUs = value;
                    else
                        delete message.roundTripUs;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return TcpState;
})();

export const DecisionMessage = $root.DecisionMessage = (() => {

    const DecisionMessage = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    DecisionMessage.prototype.ticket = 0;
    DecisionMessage.prototype.ask = null;
    DecisionMessage.prototype.node = null;
    DecisionMessage.prototype.full = null;
    DecisionMessage.prototype.release = null;
    DecisionMessage.prototype.caching = null;
    DecisionMessage.prototype.batch = null;
    DecisionMessage.prototype.choices = null;
    DecisionMessage.prototype.batchEnd = null;
    DecisionMessage.prototype.map = null;
    DecisionMessage.prototype.probe = null;
    DecisionMessage.prototype.probed = null;
    DecisionMessage.prototype.watchIdle = null;
    DecisionMessage.prototype.idle = null;

    let $oneOfFields;

    $Object.defineProperty(DecisionMessage.prototype, "kind", {
        get: $util.oneOfGetter($oneOfFields = ["ask", "node", "full", "release", "caching", "batch", "choices", "batchEnd", "map", "probe", "probed", "watchIdle", "idle"]),
        set: $util.oneOfSetter($oneOfFields)
    });

    DecisionMessage.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.ticket != null && $Object.hasOwnProperty.call(message, "ticket") && !$Object.is(message.ticket, 0))
            writer.uint32(9).double(message.ticket);
        if (message.ask != null && $Object.hasOwnProperty.call(message, "ask"))
            $root.Asking.encode(message.ask, writer.uint32(18).fork(), _depth + 1).ldelim();
        if (message.node != null && $Object.hasOwnProperty.call(message, "node"))
            writer.uint32(24).uint32(message.node);
        if (message.full != null && $Object.hasOwnProperty.call(message, "full"))
            $root.Empty.encode(message.full, writer.uint32(34).fork(), _depth + 1).ldelim();
        if (message.release != null && $Object.hasOwnProperty.call(message, "release"))
            $root.Release.encode(message.release, writer.uint32(42).fork(), _depth + 1).ldelim();
        if (message.caching != null && $Object.hasOwnProperty.call(message, "caching"))
            $root.CacheNews.encode(message.caching, writer.uint32(50).fork(), _depth + 1).ldelim();
        if (message.batch != null && $Object.hasOwnProperty.call(message, "batch"))
            $root.Batch.encode(message.batch, writer.uint32(58).fork(), _depth + 1).ldelim();
        if (message.choices != null && $Object.hasOwnProperty.call(message, "choices"))
            $root.Choices.encode(message.choices, writer.uint32(66).fork(), _depth + 1).ldelim();
        if (message.batchEnd != null && $Object.hasOwnProperty.call(message, "batchEnd"))
            $root.Empty.encode(message.batchEnd, writer.uint32(74).fork(), _depth + 1).ldelim();
        if (message.map != null && $Object.hasOwnProperty.call(message, "map"))
            $root.MapUpdate.encode(message.map, writer.uint32(82).fork(), _depth + 1).ldelim();
        if (message.probe != null && $Object.hasOwnProperty.call(message, "probe"))
            $root.Empty.encode(message.probe, writer.uint32(90).fork(), _depth + 1).ldelim();
        if (message.probed != null && $Object.hasOwnProperty.call(message, "probed"))
            $root.Probed.encode(message.probed, writer.uint32(98).fork(), _depth + 1).ldelim();
        if (message.watchIdle != null && $Object.hasOwnProperty.call(message, "watchIdle"))
            writer.uint32(106).string(message.watchIdle);
        if (message.idle != null && $Object.hasOwnProperty.call(message, "idle"))
            $root.Empty.encode(message.idle, writer.uint32(114).fork(), _depth + 1).ldelim();
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    DecisionMessage.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.DecisionMessage();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.ticket = value;
                    else
                        delete message.ticket;
                    continue;
                }
            case 2: {
                    if (wireType !== 2)
                        break;
                    message.ask = $root.Asking.decode(reader, reader.size(), $undefined, _depth + 1, message.ask);
                    message.kind = "ask";
                    continue;
                }
            case 3: {
                    if (wireType !== 0)
                        break;
                    message.node = reader.uint32();
                    message.kind = "node";
                    continue;
                }
            case 4: {
                    if (wireType !== 2)
                        break;
                    message.full = $root.Empty.decode(reader, reader.size(), $undefined, _depth + 1, message.full);
                    message.kind = "full";
                    continue;
                }
            case 5: {
                    if (wireType !== 2)
                        break;
                    message.release = $root.Release.decode(reader, reader.size(), $undefined, _depth + 1, message.release);
                    message.kind = "release";
                    continue;
                }
            case 6: {
                    if (wireType !== 2)
                        break;
                    message.caching = $root.CacheNews.decode(reader, reader.size(), $undefined, _depth + 1, message.caching);
                    message.kind = "caching";
                    continue;
                }
            case 7: {
                    if (wireType !== 2)
                        break;
                    message.batch = $root.Batch.decode(reader, reader.size(), $undefined, _depth + 1, message.batch);
                    message.kind = "batch";
                    continue;
                }
            case 8: {
                    if (wireType !== 2)
                        break;
                    message.choices = $root.Choices.decode(reader, reader.size(), $undefined, _depth + 1, message.choices);
                    message.kind = "choices";
                    continue;
                }
            case 9: {
                    if (wireType !== 2)
                        break;
                    message.batchEnd = $root.Empty.decode(reader, reader.size(), $undefined, _depth + 1, message.batchEnd);
                    message.kind = "batchEnd";
                    continue;
                }
            case 10: {
                    if (wireType !== 2)
                        break;
                    message.map = $root.MapUpdate.decode(reader, reader.size(), $undefined, _depth + 1, message.map);
                    message.kind = "map";
                    continue;
                }
            case 11: {
                    if (wireType !== 2)
                        break;
                    message.probe = $root.Empty.decode(reader, reader.size(), $undefined, _depth + 1, message.probe);
                    message.kind = "probe";
                    continue;
                }
            case 12: {
                    if (wireType !== 2)
                        break;
                    message.probed = $root.Probed.decode(reader, reader.size(), $undefined, _depth + 1, message.probed);
                    message.kind = "probed";
                    continue;
                }
            case 13: {
                    if (wireType !== 2)
                        break;
                    message.watchIdle = reader.stringVerify();
                    message.kind = "watchIdle";
                    continue;
                }
            case 14: {
                    if (wireType !== 2)
                        break;
                    message.idle = $root.Empty.decode(reader, reader.size(), $undefined, _depth + 1, message.idle);
                    message.kind = "idle";
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return DecisionMessage;
})();

export const Release = $root.Release = (() => {

    const Release = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Release.prototype.hasFailed = false;

    Release.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.hasFailed != null && $Object.hasOwnProperty.call(message, "hasFailed") && message.hasFailed !== false)
            writer.uint32(8).bool(message.hasFailed);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Release.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Release();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.bool())
                        message.hasFailed = value;
                    else
                        delete message.hasFailed;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Release;
})();

export const Probed = $root.Probed = (() => {

    const Probed = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Probed.prototype.inFlight = 0;
    Probed.prototype.latencyMs = 0;

    Probed.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.inFlight != null && $Object.hasOwnProperty.call(message, "inFlight") && message.inFlight !== 0)
            writer.uint32(8).uint32(message.inFlight);
        if (message.latencyMs != null && $Object.hasOwnProperty.call(message, "latencyMs") && !$Object.is(message.latencyMs, 0))
            writer.uint32(17).double(message.latencyMs);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Probed.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Probed();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.inFlight = value;
                    else
                        delete message.inFlight;
                    continue;
                }
            case 2: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.latencyMs = value;
                    else
                        delete message.latencyMs;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Probed;
})();

export const Batch = $root.Batch = (() => {

    const Batch = function (properties) {
        this.requests = [];
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Batch.prototype.node = 0;
    Batch.prototype.diskQueue = 0;
    Batch.prototype.requests = $util.emptyArray;

    Batch.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.node != null && $Object.hasOwnProperty.call(message, "node") && message.node !== 0)
            writer.uint32(8).uint32(message.node);
        if (message.diskQueue != null && $Object.hasOwnProperty.call(message, "diskQueue") && !$Object.is(message.diskQueue, 0))
            writer.uint32(17).double(message.diskQueue);
        if (message.requests != null && message.requests.length)
            for (let i = 0; i < message.requests.length; ++i)
                $root.Batch.Request.encode(message.requests[i], writer.uint32(26).fork(), _depth + 1).ldelim();
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Batch.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Batch();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.node = value;
                    else
                        delete message.node;
                    continue;
                }
            case 2: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.diskQueue = value;
                    else
                        delete message.diskQueue;
                    continue;
                }
            case 3: {
                    if (wireType !== 2)
                        break;
                    if (!(message.requests && message.requests.length))
                        message.requests = [];
                    message.requests.push($root.Batch.Request.decode(reader, reader.size(), $undefined, _depth + 1));
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    Batch.Request = (function() {

        const Request = function (properties) {
            if (properties)
                for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                    if (properties[keys[i]] != null && keys[i] !== "__proto__")
                        this[keys[i]] = properties[keys[i]];
        };

        Request.prototype.target = 0;
        Request.prototype.sizeBytes = 0;
        Request.prototype.isCached = false;
        Request.prototype.index = 0;
        Request.prototype.clientHost = 0;

        Request.encode = function (message, writer, _depth) {
            if (!writer)
                writer = $Writer.create();
            if (_depth === $undefined)
                _depth = 0;
            if (_depth > $util.recursionLimit)
                throw $Error("max depth exceeded");
            if (message.target != null && $Object.hasOwnProperty.call(message, "target") && !$Object.is(message.target, 0))
                writer.uint32(9).double(message.target);
            if (message.sizeBytes != null && $Object.hasOwnProperty.call(message, "sizeBytes") && !$Object.is(message.sizeBytes, 0))
                writer.uint32(17).double(message.sizeBytes);
            if (message.isCached != null && $Object.hasOwnProperty.call(message, "isCached") && message.isCached !== false)
                writer.uint32(24).bool(message.isCached);
            if (message.index != null && $Object.hasOwnProperty.call(message, "index") && !$Object.is(message.index, 0))
                writer.uint32(33).double(message.index);
            if (message.clientHost != null && $Object.hasOwnProperty.call(message, "clientHost") && message.clientHost !== 0)
                writer.uint32(40).uint32(message.clientHost);
            if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                for (let i = 0; i < message.$unknowns.length; ++i)
                    writer.raw(message.$unknowns[i]);
            return writer;
        };

        Request.decode = function (reader, length, _end, _depth, _target) {
            if (!(reader instanceof $Reader))
                reader = $Reader.create(reader);
            if (_depth === $undefined)
                _depth = 0;
            if (_depth > $Reader.recursionLimit)
                throw $Error("max depth exceeded");
            let end, message, value;
            if (length === $undefined)
                end = reader.len;
            else {
                end = reader.pos + length;
                if (end > reader.len)
                    throw $RangeError("index out of range");
                length = reader.len;
                reader.len = end;
            }
            message = _target || new $root.Batch.Request();
            while (reader.pos < end) {
                let start = reader.pos;
                let tag = reader.tag();
                if (tag === _end) {
                    _end = $undefined;
                    break;
                }
                let wireType = tag & 7;
                switch (tag >>>= 3) {
                case 1: {
                        if (wireType !== 1)
                            break;
                        if (!$Object.is(value = reader.double(), 0))
                            message.target = value;
                        else
                            delete message.target;
                        continue;
                    }
                case 2: {
                        if (wireType !== 1)
                            break;
                        if (!$Object.is(value = reader.double(), 0))
                            message.sizeBytes = value;
                        else
                            delete message.sizeBytes;
                        continue;
                    }
                case 3: {
                        if (wireType !== 0)
                            break;
                        if (value = reader.bool())
                            message.isCached = value;
                        else
                            delete message.isCached;
                        continue;
                    }
                case 4: {
                        if (wireType !== 1)
                            break;
                        if (!$Object.is(value = reader.double(), 0))
                            message.index = value;
                        else
                            delete message.index;
                        continue;
                    }
                case 5: {
                        if (wireType !== 0)
                            break;
                        if (value = reader.uint32())
                            message.clientHost = value;
                        else
                            delete message.clientHost;
                        continue;
                    }
                }
                reader.skipType(wireType, _depth, tag);
                if (!reader.discardUnknown) {
                    $util.makeProp(message, "$unknowns", false);
                    (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                }
            }
            if (length !== $undefined) {
                if (reader.pos !== end)
                    throw $RangeError("index out of range");
                reader.len = length;
            }
            if (_end !== $undefined)
                throw $Error("missing end group");
            return message;
        };

        return Request;
    })();

    return Batch;
})();

export const Choices = $root.Choices = (() => {

    const Choices = function (properties) {
        this.all = [];
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Choices.prototype.all = $util.emptyArray;

    Choices.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.all != null && message.all.length)
            for (let i = 0; i < message.all.length; ++i)
                $root.Choices.Choice.encode(message.all[i], writer.uint32(10).fork(), _depth + 1).ldelim();
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Choices.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Choices();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    if (!(message.all && message.all.length))
                        message.all = [];
                    message.all.push($root.Choices.Choice.decode(reader, reader.size(), $undefined, _depth + 1));
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    Choices.Choice = (function() {

        const Choice = function (properties) {
            if (properties)
                for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                    if (properties[keys[i]] != null && keys[i] !== "__proto__")
                        this[keys[i]] = properties[keys[i]];
        };

        Choice.prototype.node = 0;
        Choice.prototype.caches = false;

        Choice.encode = function (message, writer, _depth) {
            if (!writer)
                writer = $Writer.create();
            if (_depth === $undefined)
                _depth = 0;
            if (_depth > $util.recursionLimit)
                throw $Error("max depth exceeded");
            if (message.node != null && $Object.hasOwnProperty.call(message, "node") && message.node !== 0)
                writer.uint32(8).uint32(message.node);
            if (message.caches != null && $Object.hasOwnProperty.call(message, "caches") && message.caches !== false)
                writer.uint32(16).bool(message.caches);
            if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                for (let i = 0; i < message.$unknowns.length; ++i)
                    writer.raw(message.$unknowns[i]);
            return writer;
        };

        Choice.decode = function (reader, length, _end, _depth, _target) {
            if (!(reader instanceof $Reader))
                reader = $Reader.create(reader);
            if (_depth === $undefined)
                _depth = 0;
            if (_depth > $Reader.recursionLimit)
                throw $Error("max depth exceeded");
            let end, message, value;
            if (length === $undefined)
                end = reader.len;
            else {
                end = reader.pos + length;
                if (end > reader.len)
                    throw $RangeError("index out of range");
                length = reader.len;
                reader.len = end;
            }
            message = _target || new $root.Choices.Choice();
            while (reader.pos < end) {
                let start = reader.pos;
                let tag = reader.tag();
                if (tag === _end) {
                    _end = $undefined;
                    break;
                }
                let wireType = tag & 7;
                switch (tag >>>= 3) {
                case 1: {
                        if (wireType !== 0)
                            break;
                        if (value = reader.uint32())
                            message.node = value;
                        else
                            delete message.node;
                        continue;
                    }
                case 2: {
                        if (wireType !== 0)
                            break;
                        if (value = reader.bool())
                            message.caches = value;
                        else
                            delete message.caches;
                        continue;
                    }
                }
                reader.skipType(wireType, _depth, tag);
                if (!reader.discardUnknown) {
                    $util.makeProp(message, "$unknowns", false);
                    (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                }
            }
            if (length !== $undefined) {
                if (reader.pos !== end)
                    throw $RangeError("index out of range");
                reader.len = length;
            }
            if (_end !== $undefined)
                throw $Error("missing end group");
            return message;
        };

        return Choice;
    })();

    return Choices;
})();

export const MapUpdate = $root.MapUpdate = (() => {

    const MapUpdate = function (properties) {
        this.numbers = [];
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    MapUpdate.prototype.numbers = $util.emptyArray;

    MapUpdate.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.numbers != null && message.numbers.length)
            writer.uint32(10).doubles(message.numbers);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    MapUpdate.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.MapUpdate();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType === 2) {
                        if (!(message.numbers && message.numbers.length))
                            message.numbers = [];
                        reader.doubles(message.numbers);
                        continue;
                    }
                    if (wireType !== 1)
                        break;
                    if (!(message.numbers && message.numbers.length))
                        message.numbers = [];
                    message.numbers.push(reader.double());
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return MapUpdate;
})();

export const Beat = $root.Beat = (() => {

    const Beat = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Beat.prototype.from = "";
    Beat.prototype.life = 0;
    Beat.prototype.isServing = false;
    Beat.prototype.term = 0;

    Beat.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.from != null && $Object.hasOwnProperty.call(message, "from") && message.from !== "")
            writer.uint32(10).string(message.from);
        if (message.life != null && $Object.hasOwnProperty.call(message, "life") && message.life !== 0)
            writer.uint32(16).uint32(message.life);
        if (message.isServing != null && $Object.hasOwnProperty.call(message, "isServing") && message.isServing !== false)
            writer.uint32(24).bool(message.isServing);
        if (message.term != null && $Object.hasOwnProperty.call(message, "term") && message.term !== 0)
            writer.uint32(32).uint32(message.term);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Beat.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Beat();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.from = value;
                    else
                        delete message.from;
                    continue;
                }
            case 2: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.life = value;
                    else
                        delete message.life;
                    continue;
                }
            case 3: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.bool())
                        message.isServing = value;
                    else
                        delete message.isServing;
                    continue;
                }
            case 4: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.term = value;
                    else
                        delete message.term;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Beat;
})();

export const Asking = $root.Asking = (() => {

    const Asking = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Asking.prototype.target = 0;
    Asking.prototype.acceptingNode = 0;
    Asking.prototype.sizeBytes = 0;
    Asking.prototype.index = 0;
    Asking.prototype.clientHost = 0;

    Asking.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.target != null && $Object.hasOwnProperty.call(message, "target") && !$Object.is(message.target, 0))
            writer.uint32(9).double(message.target);
        if (message.acceptingNode != null && $Object.hasOwnProperty.call(message, "acceptingNode") && message.acceptingNode !== 0)
            writer.uint32(16).uint32(message.acceptingNode);
        if (message.sizeBytes != null && $Object.hasOwnProperty.call(message, "sizeBytes") && !$Object.is(message.sizeBytes, 0))
            writer.uint32(25).double(message.sizeBytes);
        if (message.index != null && $Object.hasOwnProperty.call(message, "index") && !$Object.is(message.index, 0))
            writer.uint32(33).double(message.index);
        if (message.clientHost != null && $Object.hasOwnProperty.call(message, "clientHost") && message.clientHost !== 0)
            writer.uint32(40).uint32(message.clientHost);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Asking.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Asking();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.target = value;
                    else
                        delete message.target;
                    continue;
                }
            case 2: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.acceptingNode = value;
                    else
                        delete message.acceptingNode;
                    continue;
                }
            case 3: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.sizeBytes = value;
                    else
                        delete message.sizeBytes;
                    continue;
                }
            case 4: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.index = value;
                    else
                        delete message.index;
                    continue;
                }
            case 5: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.clientHost = value;
                    else
                        delete message.clientHost;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Asking;
})();

export const CacheNews = $root.CacheNews = (() => {

    const CacheNews = function (properties) {
        this.targets = [];
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    CacheNews.prototype.node = 0;
    CacheNews.prototype.targets = $util.emptyArray;
    CacheNews.prototype.isCached = false;

    CacheNews.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.node != null && $Object.hasOwnProperty.call(message, "node") && message.node !== 0)
            writer.uint32(8).uint32(message.node);
        if (message.targets != null && message.targets.length)
            writer.uint32(18).doubles(message.targets);
        if (message.isCached != null && $Object.hasOwnProperty.call(message, "isCached") && message.isCached !== false)
            writer.uint32(24).bool(message.isCached);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    CacheNews.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.CacheNews();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.node = value;
                    else
                        delete message.node;
                    continue;
                }
            case 2: {
                    if (wireType === 2) {
                        if (!(message.targets && message.targets.length))
                            message.targets = [];
                        reader.doubles(message.targets);
                        continue;
                    }
                    if (wireType !== 1)
                        break;
                    if (!(message.targets && message.targets.length))
                        message.targets = [];
                    message.targets.push(reader.double());
                    continue;
                }
            case 3: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.bool())
                        message.isCached = value;
                    else
                        delete message.isCached;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return CacheNews;
})();

export const CacheMessage = $root.CacheMessage = (() => {

    const CacheMessage = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    CacheMessage.prototype.id = 0;
    CacheMessage.prototype.get = null;
    CacheMessage.prototype.got = null;
    CacheMessage.prototype.gone = null;
    CacheMessage.prototype.copy = null;
    CacheMessage.prototype.nameCounts = null;

    let $oneOfFields;

    $Object.defineProperty(CacheMessage.prototype, "kind", {
        get: $util.oneOfGetter($oneOfFields = ["get", "got", "gone", "copy", "nameCounts"]),
        set: $util.oneOfSetter($oneOfFields)
    });

    CacheMessage.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.id != null && $Object.hasOwnProperty.call(message, "id") && message.id !== 0)
            writer.uint32(8).uint32(message.id);
        if (message.get != null && $Object.hasOwnProperty.call(message, "get"))
            $root.Get.encode(message.get, writer.uint32(18).fork(), _depth + 1).ldelim();
        if (message.got != null && $Object.hasOwnProperty.call(message, "got"))
            $root.Got.encode(message.got, writer.uint32(26).fork(), _depth + 1).ldelim();
        if (message.gone != null && $Object.hasOwnProperty.call(message, "gone"))
            $root.Empty.encode(message.gone, writer.uint32(34).fork(), _depth + 1).ldelim();
        if (message.copy != null && $Object.hasOwnProperty.call(message, "copy"))
            $root.Document.encode(message.copy, writer.uint32(42).fork(), _depth + 1).ldelim();
        if (message.nameCounts != null && $Object.hasOwnProperty.call(message, "nameCounts"))
            $root.MapUpdate.encode(message.nameCounts, writer.uint32(50).fork(), _depth + 1).ldelim();
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    CacheMessage.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.CacheMessage();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.id = value;
                    else
                        delete message.id;
                    continue;
                }
            case 2: {
                    if (wireType !== 2)
                        break;
                    message.get = $root.Get.decode(reader, reader.size(), $undefined, _depth + 1, message.get);
                    message.kind = "get";
                    continue;
                }
            case 3: {
                    if (wireType !== 2)
                        break;
                    message.got = $root.Got.decode(reader, reader.size(), $undefined, _depth + 1, message.got);
                    message.kind = "got";
                    continue;
                }
            case 4: {
                    if (wireType !== 2)
                        break;
                    message.gone = $root.Empty.decode(reader, reader.size(), $undefined, _depth + 1, message.gone);
                    message.kind = "gone";
                    continue;
                }
            case 5: {
                    if (wireType !== 2)
                        break;
                    message.copy = $root.Document.decode(reader, reader.size(), $undefined, _depth + 1, message.copy);
                    message.kind = "copy";
                    continue;
                }
            case 6: {
                    if (wireType !== 2)
                        break;
                    message.nameCounts = $root.MapUpdate.decode(reader, reader.size(), $undefined, _depth + 1, message.nameCounts);
                    message.kind = "nameCounts";
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return CacheMessage;
})();

export const Get = $root.Get = (() => {

    const Get = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Get.prototype.path = "";
    Get.prototype.request = 0;
    Get.prototype.onlyIfCached = false;

    Get.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.path != null && $Object.hasOwnProperty.call(message, "path") && message.path !== "")
            writer.uint32(10).string(message.path);
        if (message.request != null && $Object.hasOwnProperty.call(message, "request") && !$Object.is(message.request, 0))
            writer.uint32(17).double(message.request);
        if (message.onlyIfCached != null && $Object.hasOwnProperty.call(message, "onlyIfCached") && message.onlyIfCached !== false)
            writer.uint32(24).bool(message.onlyIfCached);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Get.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Get();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.path = value;
                    else
                        delete message.path;
                    continue;
                }
            case 2: {
                    if (wireType !== 1)
                        break;
                    if (!$Object.is(value = reader.double(), 0))
                        message.request = value;
                    else
                        delete message.request;
                    continue;
                }
            case 3: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.bool())
                        message.onlyIfCached = value;
                    else
                        delete message.onlyIfCached;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Get;
})();

export const Got = $root.Got = (() => {

    const Got = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Got.prototype.document = null;
    Got.prototype.isHit = false;

    Got.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.document != null && $Object.hasOwnProperty.call(message, "document"))
            $root.Document.encode(message.document, writer.uint32(10).fork(), _depth + 1).ldelim();
        if (message.isHit != null && $Object.hasOwnProperty.call(message, "isHit") && message.isHit !== false)
            writer.uint32(16).bool(message.isHit);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Got.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Got();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    message.document = $root.Document.decode(reader, reader.size(), $undefined, _depth + 1, message.document);
                    continue;
                }
            case 2: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.bool())
                        message.isHit = value;
                    else
                        delete message.isHit;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Got;
})();

export const Document = $root.Document = (() => {

    const Document = function (properties) {
        this.fieldLines = [];
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Document.prototype.path = "";
    Document.prototype.status = 0;
    Document.prototype.fieldLines = $util.emptyArray;
    Document.prototype.body = $util.newBuffer([]);

    Document.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.path != null && $Object.hasOwnProperty.call(message, "path") && message.path !== "")
            writer.uint32(10).string(message.path);
        if (message.status != null && $Object.hasOwnProperty.call(message, "status") && message.status !== 0)
            writer.uint32(16).uint32(message.status);
        if (message.fieldLines != null && message.fieldLines.length)
            for (let i = 0; i < message.fieldLines.length; ++i)
                writer.uint32(26).string(message.fieldLines[i]);
        if (message.body != null && $Object.hasOwnProperty.call(message, "body") && message.body.length)
            writer.uint32(34).bytes(message.body);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Document.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Document();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.path = value;
                    else
                        delete message.path;
                    continue;
                }
            case 2: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.status = value;
                    else
                        delete message.status;
                    continue;
                }
            case 3: {
                    if (wireType !== 2)
                        break;
                    if (!(message.fieldLines && message.fieldLines.length))
                        message.fieldLines = [];
                    message.fieldLines.push(reader.stringVerify());
                    continue;
                }
            case 4: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.bytes()).length)
                        message.body = value;
                    else
                        delete message.body;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Document;
})();

export const RemoteWrite = $root.RemoteWrite = (() => {

    const RemoteWrite = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    RemoteWrite.prototype.writer = "";
    RemoteWrite.prototype.value = 0;

    RemoteWrite.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.writer != null && $Object.hasOwnProperty.call(message, "writer") && message.writer !== "")
            writer.uint32(10).string(message.writer);
        if (message.value != null && $Object.hasOwnProperty.call(message, "value") && message.value !== 0)
            writer.uint32(16).int32(message.value);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    RemoteWrite.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.RemoteWrite();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.writer = value;
                    else
                        delete message.writer;
                    continue;
                }
            case 2: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.int32())
                        message.value = value;
                    else
                        delete message.value;
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return RemoteWrite;
})();

export const Open = $root.Open = (() => {

    const Open = function (properties) {
        if (properties)
            for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                if (properties[keys[i]] != null && keys[i] !== "__proto__")
                    this[keys[i]] = properties[keys[i]];
    };

    Open.prototype.sizeBytes = $util.Long ? $util.Long.fromBits(0,0,true) : 0;
    Open.prototype.path = "";
    Open.prototype.arrival = 0;
    Open.prototype.isLater = false;
    Open.prototype.peerIp = 0;
    Open.prototype.peerPort = 0;
    Open.prototype.index = null;

    let $oneOfFields;

    // Virtual OneOf for proto3 optional field
    $Object.defineProperty(Open.prototype, "_index", {
        get: $util.oneOfGetter($oneOfFields = ["index"]),
        set: $util.oneOfSetter($oneOfFields)
    });

    Open.encode = function (message, writer, _depth) {
        if (!writer)
            writer = $Writer.create();
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $util.recursionLimit)
            throw $Error("max depth exceeded");
        if (message.sizeBytes != null && $Object.hasOwnProperty.call(message, "sizeBytes") && (typeof message.sizeBytes === "object" ? message.sizeBytes.low || message.sizeBytes.high : message.sizeBytes !== 0))
            writer.uint32(8).uint64(message.sizeBytes);
        if (message.path != null && $Object.hasOwnProperty.call(message, "path") && message.path !== "")
            writer.uint32(18).string(message.path);
        if (message.arrival != null && $Object.hasOwnProperty.call(message, "arrival") && message.arrival !== 0)
            writer.uint32(24).uint32(message.arrival);
        if (message.isLater != null && $Object.hasOwnProperty.call(message, "isLater") && message.isLater !== false)
            writer.uint32(32).bool(message.isLater);
        if (message.peerIp != null && $Object.hasOwnProperty.call(message, "peerIp") && message.peerIp !== 0)
            writer.uint32(40).uint32(message.peerIp);
        if (message.peerPort != null && $Object.hasOwnProperty.call(message, "peerPort") && message.peerPort !== 0)
            writer.uint32(48).uint32(message.peerPort);
        if (message.index != null && $Object.hasOwnProperty.call(message, "index"))
            writer.uint32(56).uint64(message.index);
        if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
            for (let i = 0; i < message.$unknowns.length; ++i)
                writer.raw(message.$unknowns[i]);
        return writer;
    };

    Open.decode = function (reader, length, _end, _depth, _target) {
        if (!(reader instanceof $Reader))
            reader = $Reader.create(reader);
        if (_depth === $undefined)
            _depth = 0;
        if (_depth > $Reader.recursionLimit)
            throw $Error("max depth exceeded");
        let end, message, value;
        if (length === $undefined)
            end = reader.len;
        else {
            end = reader.pos + length;
            if (end > reader.len)
                throw $RangeError("index out of range");
            length = reader.len;
            reader.len = end;
        }
        message = _target || new $root.Open();
        while (reader.pos < end) {
            let start = reader.pos;
            let tag = reader.tag();
            if (tag === _end) {
                _end = $undefined;
                break;
            }
            let wireType = tag & 7;
            switch (tag >>>= 3) {
            case 1: {
                    if (wireType !== 0)
                        break;
                    if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                        message.sizeBytes = value;
                    else
                        delete message.sizeBytes;
                    continue;
                }
            case 2: {
                    if (wireType !== 2)
                        break;
                    if ((value = reader.stringVerify()).length)
                        message.path = value;
                    else
                        delete message.path;
                    continue;
                }
            case 3: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.arrival = value;
                    else
                        delete message.arrival;
                    continue;
                }
            case 4: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.bool())
                        message.isLater = value;
                    else
                        delete message.isLater;
                    continue;
                }
            case 5: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.peerIp = value;
                    else
                        delete message.peerIp;
                    continue;
                }
            case 6: {
                    if (wireType !== 0)
                        break;
                    if (value = reader.uint32())
                        message.peerPort = value;
                    else
                        delete message.peerPort;
                    continue;
                }
            case 7: {
                    if (wireType !== 0)
                        break;
                    message.index = reader.uint64();
                    message._index = "index";
                    continue;
                }
            }
            reader.skipType(wireType, _depth, tag);
            if (!reader.discardUnknown) {
                $util.makeProp(message, "$unknowns", false);
                (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
            }
        }
        if (length !== $undefined) {
            if (reader.pos !== end)
                throw $RangeError("index out of range");
            reader.len = length;
        }
        if (_end !== $undefined)
            throw $Error("missing end group");
        return message;
    };

    return Open;
})();

export {
  $root as default
};
