use crate::folder::Folder;

#[test]
fn the_seed_fixes_the_recording() {
    let walk = |seed: u64| Folder::with_walk(&format!("--walk-s 5 --seed {seed}")).read("walk.csv");
    assert!(walk(1) == walk(1) && walk(1) != walk(2));
}

#[test]
fn the_file_has_a_row_for_each_sample() {
    let text = Folder::with_walk("--walk-s 6 --rest-s 2 --rate-hz 25").read("walk.csv");
    assert!(text.starts_with("time_s,acc_x,acc_y,acc_z"));
    assert_eq!(text.lines().count(), 1 + 10 * 25);
}

#[test]
fn a_name_in_gz_is_gzipped() {
    let folder = Folder::with_walk("");
    folder.run("simulate --placement lower-back --out walk.csv.gz", 0);
    let packed = std::fs::File::open(folder.path("walk.csv.gz")).unwrap();
    let unpacked = std::io::read_to_string(flate2::read::GzDecoder::new(packed)).unwrap();
    assert!(unpacked == folder.read("walk.csv"));
}

#[test]
fn an_impossible_walker_leaves_an_existing_file_alone() {
    let folder = Folder::new();
    folder.write("walk.csv", "kept");
    let printed = folder.run("simulate --placement hip --cadence-spm 900 --out walk.csv", 2);
    printed.assert_said(&["cadence", "900"]);
    assert_eq!(folder.read("walk.csv"), "kept");
}

#[test]
fn a_file_that_cannot_be_written_is_named() {
    let printed = Folder::new().run("simulate --placement hip --out absent/walk.csv", 1);
    printed.assert_said(&["absent/walk.csv"]);
}

#[test]
fn the_two_sides_are_the_legs_of_one_walk() {
    use gait_sim::{Activity, Gait, Walker, WalkerParams};
    let mut params = WalkerParams::typical(Gait::HemiplegicRight);
    params.seed = 4;
    let plan = [Activity::rest(1.0), Activity::walk(5.0), Activity::rest(1.0)];
    let legs = Walker::new(params).unwrap().simulate_legs(&plan).unwrap();
    let folder = Folder::new();
    for (side, recording) in [("left", legs.left), ("right", legs.right)] {
        let walk = "--gait hemiplegic-right --seed 4 --walk-s 5 --rest-s 1";
        folder.run(&format!("simulate --placement shank {walk} --side {side} --out leg.csv"), 0);
        let mut expected = Vec::new();
        gait_io::write_csv(&mut expected, recording.span()).unwrap();
        assert!(folder.read("leg.csv").as_bytes() == expected);
    }
}

#[test]
fn a_gait_or_the_right_side_needs_a_leg() {
    for option in ["--gait running", "--side right"] {
        let printed =
            Folder::new().run(&format!("simulate --placement hip {option} --out a.csv"), 2);
        printed.assert_said(&["hip", "thigh, shank, ankle or foot"]);
    }
}
