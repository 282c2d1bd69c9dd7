//! Saved presets: old ones open, and damaged ones say what is wrong.
#![cfg(feature = "serde")]

use gait_detect::HarmonicParams;
use gait_pipeline::{Preset, WalkingMethod};
use serde_json::{Value, json};
use std::fs;

/// Written by the first release. It must open in every later one, so it is never edited.
const VERSION_1: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/preset-v1.json");

#[test]
fn a_preset_of_version_1_opens() {
    assert_eq!(Preset::load(VERSION_1).unwrap(), Preset::Harmonic(HarmonicParams::older_adults()));
}

#[test]
fn saving_replaces_the_file_and_leaves_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("preset.json");
    for (method, name) in [(None, "slow"), (None, "watch"), (Some(WalkingMethod::Forest), "phone")]
    {
        let preset = Preset::named(method, name).unwrap();
        preset.save(&path).unwrap();
        assert_eq!(Preset::load(&path).unwrap(), preset);
        assert!(preset.save(folder.path().join("absent/preset.json")).is_err());
    }
    let mut params = HarmonicParams::watch();
    params.min_step_hz = f64::NAN;
    assert!(Preset::Harmonic(params).save(&path).is_err());
    assert_eq!(Preset::load(&path).unwrap().method(), WalkingMethod::Forest);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_damaged_file_says_what_is_wrong() {
    let good = fs::read_to_string(VERSION_1).unwrap();
    let with = |pointer: &str, value: Value| {
        let mut contents: Value = serde_json::from_str(&good).unwrap();
        *contents.pointer_mut(pointer).unwrap() = value;
        contents.to_string()
    };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("damaged.json");
    for (text, advice) in [
        (String::new(), "cut short"),
        (good[..good.len() / 2].into(), "cut short"),
        ("time_s,acc_x\n".into(), "JSON"),
        ("[1]".into(), "the format is missing"),
        (with("/format", json!("gait-model")), "gait-model"),
        (with("/version", json!(2)), "newer release"),
        (with("/version", json!("1")), "whole number"),
        (with("/method", json!("trunk")), "gated, harmonic or forest"),
        (with("/method", json!("gated")), "parameter"),
        (with("/parameters", json!([])), "an object"),
        (with("/parameters/min_step_hz", json!(-1)), "-1"),
        (with("/parameters/min_step_hz", json!("much")), "much"),
        (good.replace("min_step_hz", "min_stp_hz"), "min_stp_hz"),
    ] {
        fs::write(&path, text).unwrap();
        let message = Preset::load(&path).unwrap_err().to_string();
        assert!(message.contains("damaged.json: ") && message.contains(advice), "{message}");
    }
}
