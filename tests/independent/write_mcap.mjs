// Writes the scene of check_bags.py into the current folder, as ROS 2 messages in MCAP files.
import { McapWriter } from "@mcap/core";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";

const DEPTH = { name: "depth", width: 160, height: 120, focal: 120, x: 0, z: 0 };
const COLOUR = { name: "color", width: 192, height: 144, focal: 160, x: 0.1, z: 0.05 };
const FRAMES = 6;
const WHOLE_BEFORE_CUT = 4;
const WALL = 4;
const HALF_BOARD = 0.3;
const SECOND = 1700000000;

const TYPES = {
    "sensor_msgs/Image": ["std_msgs/Header header", "uint32 height", "uint32 width", "string encoding",
        "uint8 is_bigendian", "uint32 step", "uint8[] data"],
    "sensor_msgs/CameraInfo": ["std_msgs/Header header", "uint32 height", "uint32 width", "string distortion_model",
        "float64[] d", "float64[9] k", "float64[9] r", "float64[12] p", "uint32 binning_x", "uint32 binning_y",
        "sensor_msgs/RegionOfInterest roi"],
    "sensor_msgs/RegionOfInterest": ["uint32 x_offset", "uint32 y_offset", "uint32 height", "uint32 width",
        "bool do_rectify"],
    "tf2_msgs/TFMessage": ["geometry_msgs/TransformStamped[] transforms"],
    "geometry_msgs/TransformStamped": ["std_msgs/Header header", "string child_frame_id",
        "geometry_msgs/Transform transform"],
    "geometry_msgs/Transform": ["geometry_msgs/Vector3 translation", "geometry_msgs/Quaternion rotation"],
    "geometry_msgs/Vector3": ["float64 x", "float64 y", "float64 z"],
    "geometry_msgs/Quaternion": ["float64 x", "float64 y", "float64 z", "float64 w"],
    "std_msgs/Header": ["builtin_interfaces/Time stamp", "string frame_id"],
    "builtin_interfaces/Time": ["int32 sec", "uint32 nanosec"],
};

// A type's fields, and then those of every type that it uses.
function schema(type) {
    const used = new Set([type]);
    for (const name of used)
        for (const field of TYPES[name])
            if (field.includes("/")) used.add(field.split(/[ []/)[0]);
    const heading = (name) => (name === type ? "" : `${"=".repeat(80)}\nMSG: ${name}\n`);
    return Buffer.from([...used].map((name) => `${heading(name)}${TYPES[name].join("\n")}\n`).join(""));
}

// Little-endian CDR of the fields' values, given in order. A number is aligned to its size, after a 4-byte header.
function cdr(messageType, message) {
    const bytes = [];
    const numbers = { bool: Uint8Array, uint8: Uint8Array, int32: Int32Array, uint32: Uint32Array,
        float64: Float64Array };
    function put(type, value) {
        const [, element, length] = type.match(/^(.*)\[(\d*)\]$/) ?? [];
        if (element) {
            if (!length) put("uint32", value.length);
            for (const item of value) element === "uint8" ? bytes.push(item) : put(element, item);
        } else if (type === "string") {
            put("uint8[]", Buffer.from(`${value}\0`));
        } else if (type in numbers) {
            while (bytes.length % numbers[type].BYTES_PER_ELEMENT) bytes.push(0);
            bytes.push(...new Uint8Array(numbers[type].of(value).buffer));
        } else {
            TYPES[type].forEach((field, i) => put(field.split(" ")[0], value[i]));
        }
    }
    put(messageType, message);
    return Buffer.from([0, 1, 0, 0].concat(bytes));
}

function picture(camera, frame) {
    const distance = 1.5 + 0.1 * frame;
    const step = (distance - camera.z) / camera.focal;
    const bytes = [];
    for (let v = 0; v < camera.height; v++)
        for (let u = 0; u < camera.width; u++) {
            const board = Math.abs((u - (camera.width - 1) / 2) * step + camera.x) < HALF_BOARD &&
                Math.abs((v - (camera.height - 1) / 2) * step + 0.2) < HALF_BOARD;
            const millimetres = Math.round(1000 * (board ? distance : WALL));
            if (camera === DEPTH) bytes.push(millimetres & 255, millimetres >> 8);
            else bytes.push(board ? 200 : 30, 20 * frame, board ? 30 : 200);
        }
    return bytes;
}

// Yields the topic, the type, the millisecond of arrival and the values.
function* messages() {
    const header = (milliseconds, name) => [[SECOND, milliseconds * 1e6], name];
    const optical = [-0.5, 0.5, -0.5, 0.5];
    yield ["/tf_static", "tf2_msgs/TFMessage", 0, [[
        [header(0, "camera_link"), "depth_optical", [[0, 0, 0], optical]],
        [header(0, "camera_link"), "color_link", [[COLOUR.z, -COLOUR.x, 0], [0, 0, 0, 1]]],
        [header(0, "color_link"), "color_optical", [[0, 0, 0], optical]],
    ]]];
    for (let frame = 0; frame < FRAMES; frame++)
        for (const [camera, encoding, taken, arrived] of [[DEPTH, "16UC1", 0, 5], [COLOUR, "rgb8", 3, 80]]) {
            const { name, width, height, focal } = camera;
            const [cx, cy] = [(width - 1) / 2, (height - 1) / 2];
            const start = [header(100 * frame + taken, `${name}_optical`), height, width];
            const pixels = picture(camera, frame);
            yield [`/camera/${name}/camera_info`, "sensor_msgs/CameraInfo", 100 * frame + arrived,
                [...start, "plumb_bob", [0, 0, 0, 0, 0], [focal, 0, cx, 0, focal, cy, 0, 0, 1],
                    [1, 0, 0, 0, 1, 0, 0, 0, 1], [focal, 0, cx, 0, 0, focal, cy, 0, 0, 0, 1, 0],
                    0, 0, [0, 0, 0, 0, 0]]];
            yield [`/camera/${name}/image_raw`, "sensor_msgs/Image", 100 * frame + arrived,
                [...start, encoding, 0, pixels.length / height, pixels]];
        }
}

// Writes the whole file, and a copy that is cut off within a frame.
async function write(name, options) {
    const parts = [];
    let size = 0;
    const writable = {
        position: () => BigInt(size),
        write: async (bytes) => {
            parts.push(Buffer.from(bytes));
            size += bytes.length;
        },
    };
    // A chunk of this size is full with each colour picture, so it holds one frame.
    const writer = new McapWriter({ writable, chunkSize: COLOUR.width * COLOUR.height * 3, ...options });
    await writer.start({ profile: "ros2", library: "@mcap/core" });
    const schemas = {}, channels = {}, colours = [];
    for (const [topic, type, milliseconds, values] of messages()) {
        schemas[type] ??= await writer.registerSchema(
            { name: type.replace("/", "/msg/"), encoding: "ros2msg", data: schema(type) });
        channels[topic] ??= await writer.registerChannel(
            { topic, schemaId: schemas[type], messageEncoding: "cdr", metadata: new Map() });
        const time = BigInt(1000 * SECOND + milliseconds) * 1000000n;
        const data = cdr(type, values);
        await writer.addMessage({ channelId: channels[topic], sequence: 0, logTime: time, publishTime: time, data });
        if (topic === "/camera/color/image_raw") colours.push({ data, written: size });
    }
    await writer.end();
    const file = Buffer.concat(parts);
    // Without chunks the writer holds messages back, so a frame's end is found by its bytes.
    const [start, end] = colours.slice(WHOLE_BEFORE_CUT - 1).map(
        ({ data, written }) => (options.useChunks === false ? file.indexOf(data) + data.length : written));
    writeFileSync(`${name}.mcap`, file);
    writeFileSync(`${name}_cut.mcap`, file.subarray(0, start + ((end - start) >> 2)));
}

await write("chunked", {});
await write("unchunked", { useChunks: false });
await write("zstd", {
    compressChunk: (input) => ({ compression: "zstd", compressedData: execFileSync("zstd", ["-c"], { input }) }),
});
