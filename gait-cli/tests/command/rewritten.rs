//! One walk, written in the ways that files come in, must give the same steps.
//!
//! To rewrite a real walk, set `GAIT_WALK` to a plain 100 Hz lower-back file in the layout of `simulate`.

use crate::folder::{Folder, assert_near};
use flate2::{Compression, write::GzEncoder};
use serde_json::Value;
use std::{fs, io::Write};

const G_MPS2: f64 = 9.80665;
const HEADER: &str = "time_s,acc_x,acc_y,acc_z,gyr_x,gyr_y,gyr_z";
const UNIX_S: f64 = 1_700_000_000.0;
const ANALYZE: &str = "analyze --placement lower-back --height-m 1.75 --json";

/// Time in seconds, acceleration in m/s² and angular rate in deg/s.
type Row = [f64; 7];

struct Walk {
    folder: Folder,
    rows: Vec<Row>,
    steps_s: Vec<f64>,
    faults: Vec<String>,
}

fn joined(values: impl IntoIterator<Item = f64>) -> String {
    values.into_iter().map(|value| format!("{value:.6}")).collect::<Vec<_>>().join(",")
}

fn table(header: &str, rows: &[Row], line: impl Fn(usize, &Row) -> String) -> String {
    let lines = rows.iter().enumerate().map(|(at, row)| line(at, row) + "\n");
    format!("{header}{}{}", if header.is_empty() { "" } else { "\n" }, lines.collect::<String>())
}

fn tidy(rows: &[Row]) -> String {
    table(HEADER, rows, |_, row| joined(*row))
}

fn steps_s(output: &Value) -> Vec<f64> {
    output["steps"]
        .as_array()
        .unwrap()
        .iter()
        .map(|step| step["time_s"].as_f64().unwrap())
        .collect()
}

/// The time of day, `time_s` after 23:59:45, and the days that have turned.
fn near_midnight(time_s: f64) -> (u64, String) {
    let ms = 86_385_000 + (time_s * 1e3).round() as u64;
    let (hour, minute, second) = (ms / 3_600_000 % 24, ms / 60_000 % 60, ms / 1000 % 60);
    (ms / 86_400_000, format!("{hour:02}:{minute:02}:{second:02}.{:03}", ms % 1000))
}

impl Walk {
    fn new() -> Self {
        let folder = Folder::with_walk("");
        let path = std::env::var_os("GAIT_WALK").map_or(folder.path("walk.csv"), Into::into);
        let row = |line: &str| {
            let mut cells = line.split(',');
            std::array::from_fn(|_| cells.next().unwrap().parse().unwrap())
        };
        let rows: Vec<Row> = fs::read_to_string(path).unwrap().lines().skip(1).map(row).collect();
        let mut walk = Self { folder, rows: Vec::new(), steps_s: Vec::new(), faults: Vec::new() };
        walk.rebase(rows);
        walk
    }

    /// Takes these rows, written tidily, for the truth.
    fn rebase(&mut self, rows: Vec<Row>) {
        self.folder.write("tidy.csv", &tidy(&rows));
        self.steps_s = steps_s(&self.folder.run(&format!("{ANALYZE} tidy.csv"), 0).json());
        assert!(self.steps_s.len() > 10);
        self.rows = rows;
    }

    fn resample(&mut self, rate_hz: f64) {
        let at = |index: usize| {
            let position = index as f64 * 100.0 / rate_hz;
            let [from, to] = *self.rows.get(position as usize..)?.first_chunk()?;
            Some(std::array::from_fn(|i| from[i] + position.fract() * (to[i] - from[i])))
        };
        self.rebase((0..).map_while(at).collect());
    }

    /// The rows with another time column.
    fn stamped(&self, name: &str, stamp: impl Fn(usize, f64) -> String) -> String {
        let line = |at, row: &Row| format!("{},{}", stamp(at, row[0]), joined(row[1..].to_vec()));
        table(&HEADER.replace("time_s", name), &self.rows, line)
    }

    fn scaled(&self, header: &str, acc: f64, gyr: f64) -> String {
        let scales = [1.0, acc, acc, acc, gyr, gyr, gyr];
        table(header, &self.rows, |_, row| joined(row.iter().zip(scales).map(|(v, s)| v * s)))
    }

    fn same(&mut self, way: &str, bytes: impl AsRef<[u8]>) -> Value {
        self.check(way, bytes, "", 0)
    }

    /// Notes a fault if more than `lost` steps are gained, lost or moved by over 50 ms.
    fn check(&mut self, way: &str, bytes: impl AsRef<[u8]>, options: &str, lost: usize) -> Value {
        fs::write(self.folder.path("way.csv"), bytes).unwrap();
        let output = self.folder.command(&format!("{ANALYZE} way.csv {options}")).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        let Ok(output) = serde_json::from_slice::<Value>(&output.stdout) else {
            self.faults.push(format!("{way}: {said}"));
            return Value::Null;
        };
        let (found, truth) = (steps_s(&output), &self.steps_s);
        // The clock may start elsewhere, and have a gap, so the times between steps are compared.
        let intervals = |steps: &[f64]| steps.windows(2).map(|s| s[1] - s[0]).collect::<Vec<_>>();
        let pairs = intervals(&found).into_iter().zip(intervals(truth));
        let moved = pairs.filter(|(found, truth)| (found - truth).abs() > 0.05).count();
        let gained = found.len().abs_diff(truth.len());
        if gained > lost || (gained == 0 && moved > 2 * lost) {
            let (found, truth) = (found.len(), truth.len());
            self.faults.push(format!("{way}: {found} steps for {truth}, {moved} moved\n{said}"));
        }
        output
    }

    fn finish(self) {
        assert!(self.faults.is_empty(), "{}", self.faults.join("\n"));
    }
}

#[test]
fn any_dialect_of_text() {
    let mut walk = Walk::new();
    let text = tidy(&walk.rows);
    let body = text.split_once('\n').unwrap().1;
    let german = |text: &str| text.replace(',', ";").replace('.', ",");
    for separator in [";", "\t", " ", "   ", ", "] {
        walk.same(&format!("separator {separator:?}"), text.replace(',', separator));
    }
    for end in ["\r\n", "\r", "\r\r\n", "\n\n", ",\n", ",,,\n,,,,,,,,,\n"] {
        walk.same(&format!("line end {end:?}"), text.replace('\n', end));
    }
    for above in ["\u{feff}", "sep=,\n", "\"sep=,\"\n", "Walk 3, ward B\n\n# left hip\n// v2\n"] {
        walk.same(&format!("{above:?} above"), format!("{above}{text}"));
    }
    walk.same("decimal commas", german(&text));
    walk.same("decimal commas and tabs", german(&text).replace(';', "\t"));
    walk.same(
        "quotes",
        format!("\"{}\"", text.trim().replace(',', "\",\"").replace('\n', "\"\n\"")),
    );
    walk.same("capitals", text.to_uppercase());
    walk.same("a row of units", format!("{HEADER}\ns,m/s^2,m/s^2,m/s^2,deg/s,deg/s,deg/s\n{body}"));
    walk.check("no header", body, "--gyr-unit deg/s", 0);
    walk.check(
        "odd names",
        format!("a,b,c,d,e,f,g\n{body}"),
        "--columns time,acc_x,acc_y,acc_z",
        1,
    );
    let backwards = "gyr_z,gyr_y,gyr_x,acc_z,acc_y,acc_x,time_s";
    walk.same("reversed", table(backwards, &walk.rows, |_, row| joined(row.iter().rev().copied())));
    let units =
        "Time (s),Acc X (m/s²),Acc Y (m/s²),Acc Z (m/s²),Gyr X (°/s),Gyr Y (°/s),Gyr Z (°/s)";
    let latin: Vec<u8> = format!("{units}\n{body}").chars().map(|letter| letter as u8).collect();
    walk.same("Windows-1252", latin);
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let wide: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(order).collect();
        walk.same("UTF-16", wide);
    }
    let mut gzip = GzEncoder::new(Vec::new(), Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    walk.same("gzip", gzip.finish().unwrap());
    let zeros = format!("{HEADER}\n{}{body}", "0,0,0,0,0,0,0\n".repeat(40));
    walk.same("decimal commas after rows of zeros", german(&zeros));

    let mut piped = walk.folder.command(&format!("{ANALYZE} -"));
    let piped =
        piped.stdin(fs::File::open(walk.folder.path("tidy.csv")).unwrap()).output().unwrap();
    assert_eq!(steps_s(&serde_json::from_slice(&piped.stdout).unwrap()), walk.steps_s);
    walk.finish();
}

#[test]
fn any_clock() {
    let mut walk = Walk::new();
    for (per_second, decimals) in [(1.0, 2), (1e3, 0), (1e6, 0), (1e9, 0)] {
        for origin_s in [0.0, UNIX_S] {
            let stamp = |_, time_s| format!("{:.decimals$}", (origin_s + time_s) * per_second);
            walk.same(
                &format!("{per_second} a second from {origin_s}"),
                walk.stamped("time", stamp),
            );
        }
    }
    for date in [
        "2023-12-2# @",
        "2023-12-2#T@Z",
        "2023-12-2#T@+01:00",
        "2#/12/2023 @",
        "12/2#/2023 @",
        "2#.12.2023 @",
        "@",
    ] {
        let stamp = |_, time_s| {
            let (days, time) = near_midnight(time_s);
            date.replace('#', &days.to_string()).replace('@', &time)
        };
        let output = walk.same(&format!("{date} across midnight"), walk.stamped("time", stamp));
        if date != "@" && !output.is_null() {
            assert!(output["start_time"].as_str().unwrap().starts_with("2023-12-20T23:59:45.000"));
        }
    }
    let micros =
        |at: usize, _| (u32::MAX - 15_000_000).wrapping_add(10_000 * at as u32).to_string();
    walk.same("microseconds that wrap", walk.stamped("time_us", micros));
    let millis = |at: usize, _| ((10 * at + 50_000) % 65_536).to_string();
    walk.same("milliseconds that wrap", walk.stamped("time_ms", millis));
    let untimed = table(&HEADER[7..], &walk.rows, |_, row| joined(row[1..].to_vec()));
    walk.check("no time column", untimed, "--rate-hz 100", 0);
    walk.same("whole seconds", walk.stamped("time", |_, s| (UNIX_S + s + 0.4).floor().to_string()));
    let jitter = |at: usize, s: f64| format!("{:.4}", s + 0.003 * (at as f64).powi(2).sin());
    walk.same("jitter", walk.stamped("time_s", jitter));
    walk.same("drift", walk.stamped("time_s", |_, s| format!("{:.4}", s * (1.0 + 2e-6 * s))));

    walk.resample(80.0);
    walk.same("80 Hz in milliseconds", walk.stamped("time_s", |_, s| format!("{s:.3}")));
    walk.finish();

    let mut walk = Walk::new();
    walk.resample(31.25);
    let unix_ms = |_, time_s| format!("{:.0}", (UNIX_S + time_s) * 1e3);
    walk.same("31.25 Hz in Unix milliseconds", walk.stamped("timestamp", unix_ms));
    walk.finish();
}

#[test]
fn faulty_stamps_and_lost_samples() {
    let mut walk = Walk::new();
    type Fault = fn(usize, f64) -> f64;
    let faults: [(&str, Fault); 6] = [
        ("repeated stamps", |at, s| if at % 97 == 50 { s - 0.01 } else { s }),
        ("a stamp for each packet", |at, s| s - 0.01 * (at % 4) as f64),
        ("zero stamps", |at, s| if at % 501 == 500 { -UNIX_S } else { s }),
        ("a stamp years away", |at, s| if at == 1000 { s + 2e8 } else { s }),
        ("one stale first row", |at, s| if at == 0 { s - 58.0 } else { s }),
        ("a first row from 1970", |at, s| if at == 0 { -UNIX_S } else { s }),
    ];
    for (way, fault) in faults {
        let text = walk.stamped("time", |at, time_s| format!("{:.2}", UNIX_S + fault(at, time_s)));
        walk.check(way, text, "", 1);
    }
    let mut swapped = walk.rows.clone();
    (100..swapped.len() - 1).step_by(211).for_each(|at| swapped.swap(at, at + 1));
    walk.same("rows out of order", tidy(&swapped));
    let kept: Vec<_> =
        walk.rows.chunks(150).flat_map(|rows| rows.iter().take(146)).copied().collect();
    walk.check("lost packets", tidy(&kept), "", 1);
    for cell in ["", "NaN"] {
        let line = |at: usize, row: &Row| {
            let acc_x = if at % 101 == 70 { cell.into() } else { row[1].to_string() };
            format!("{},{acc_x},{}", row[0], joined(row[2..].to_vec()))
        };
        walk.check(&format!("cells of {cell:?}"), table(HEADER, &walk.rows, line), "", 1);
    }
    let middle_s = walk.steps_s[walk.steps_s.len() / 2] + 0.25;
    let gap = |_, s: f64| format!("{:.2}", if s > middle_s { s + 3600.0 } else { s });
    let output = walk.check("an hour's gap", walk.stamped("time_s", gap), "", 1);
    walk.finish();
    assert_near(&output["summary"]["missing_s"], 3600.0, 0.05);
}

#[test]
fn any_unit() {
    let mut walk = Walk::new();
    let named = "t (s),ax (g),ay (g),az (g),gx (rad/s),gy (rad/s),gz (rad/s)";
    let (g, radians) = (1.0 / G_MPS2, 1f64.to_radians());
    let speed_mps = walk.same("m/s²", tidy(&walk.rows))["summary"]["speed_mps"].as_f64().unwrap();
    let mut outputs = vec![
        walk.same("g", walk.scaled(HEADER, g, 1.0)),
        walk.same("milli-g", walk.scaled(HEADER, 1e3 * g, 1.0)),
        walk.same("units in the names", walk.scaled(named, g, radians)),
        walk.check("rad/s", walk.scaled(HEADER, 1.0, radians), "--gyr-unit rad/s", 0),
        walk.check("counts", walk.scaled(HEADER, 4096.0 * g, 1.0), "--acc-unit 4096/g", 0),
    ];
    walk.folder.run(&format!("{ANALYZE} way.csv"), 1).assert_said(&["--acc-unit"]);
    // A rotation, which takes the axis that points up to -y.
    let up = (0..3).max_by(|&a, &b| walk.rows[0][1 + a].total_cmp(&walk.rows[0][1 + b])).unwrap();
    let turned = |axes: &[f64], unit: f64| {
        joined([axes[(up + 1) % 3], -axes[up], axes[(up + 2) % 3]].map(|value| value * unit))
    };
    let line = |_, r: &Row| format!("{},{},{}", r[0], turned(&r[1..4], g), turned(&r[4..], 1.0));
    outputs.push(walk.same("g with gravity on -y", table(HEADER, &walk.rows, line)));
    walk.finish();
    outputs
        .iter()
        .for_each(|output| assert_near(&output["summary"]["speed_mps"], speed_mps, 0.005));
}

/// Sensor Logger's files, with the mean acceleration for gravity.
#[test]
fn gravity_in_a_file_of_its_own_or_nowhere() {
    let walk = Walk::new();
    let mean =
        |axis: usize| walk.rows.iter().map(|row| row[axis]).sum::<f64>() / walk.rows.len() as f64;
    let gravity = [1, 2, 3].map(mean);
    let truth = walk.folder.run(&format!("{ANALYZE} tidy.csv"), 0).json();
    let sides = |output: &Value| -> Vec<Value> {
        output["steps"].as_array().unwrap().iter().map(|step| step["side"].clone()).collect()
    };
    for (platform, sign) in [("android", 1.0), ("ios", -1.0)] {
        fs::create_dir(walk.folder.path(platform)).unwrap();
        let write = |name: &str, value: &dyn Fn(&Row, usize) -> f64| {
            let line = |_, row: &Row| {
                let zyx = joined([2, 1, 0].map(|axis| value(row, axis)));
                format!("{:.0},{},{zyx}", (UNIX_S + row[0]) * 1e9, row[0])
            };
            let text = table("time,seconds_elapsed,z,y,x", &walk.rows, line);
            walk.folder.write(&format!("{platform}/{name}.csv"), &text);
        };
        write("Accelerometer", &|row, axis| sign * (row[1 + axis] - gravity[axis]));
        write("Gravity", &|_, axis| sign * gravity[axis]);
        write("Gyroscope", &|row, axis| row[4 + axis].to_radians());
        let metadata = format!("version,platform\n3,{platform}");
        walk.folder.write(&format!("{platform}/Metadata.csv"), &metadata);
        let output = walk.folder.run(&format!("{ANALYZE} {platform}"), 0).json();
        assert_eq!(sides(&output), sides(&truth), "{platform}");
        assert_eq!(output["start_time"], "2023-11-14T22:13:20.000Z");

        let alone = walk.folder.run(&format!("{ANALYZE} {platform}/Accelerometer.csv"), 0);
        alone.assert_said(&["vertical is guessed"]);
        let (summary, truth) = (&alone.json()["summary"], &truth["summary"]);
        assert_near(&summary["steps"], truth["steps"].as_f64().unwrap(), 2.0);
        assert_near(&summary["cadence_spm"], truth["cadence_spm"].as_f64().unwrap(), 2.0);
        assert!(summary["stride_length_m"].is_null() && summary["speed_mps"].is_null());
    }
    walk.folder.run("analyze ios/Accelerometer.csv --placement wrist", 1).assert_said(&["gravity"]);
}
