use crate::folder::Folder;

#[test]
fn wrong_usage_is_explained_before_any_file_is_read() {
    let folder = Folder::new();
    for (options, advice) in [
        ("", "--placement"),
        ("--placement head", "lower-back"),
        ("--placement hip --height-m 172", "1.72"),
        ("--placement hip --height-m nan", "height"),
        ("--placement hip --leg-length-m -1", "leg length"),
        ("--placement hip --method guess", "trunk"),
        ("--placement hip --step-length guess", "integrated-pendulum"),
        ("--placement wrist --method trunk", "lower-back"),
        ("--placement hip --threads 0", "--threads"),
        ("--placement hip --shard 0/4", "from 1 to N"),
        ("--placement hip --shard 5/4", "from 1 to N"),
        ("--placement hip --min-wear-h 25", "0 to 24"),
        ("--placement hip --utc-offset-h nan", "-12 to 14"),
        ("--manifest list.csv", "cannot be used with"),
    ] {
        let printed = folder.run(&format!("analyze absent.csv {options}"), 2);
        printed.assert_said(&[advice]);
        assert_eq!(printed.stdout, "");
    }
}

#[test]
fn help_lists_the_placements_and_methods() {
    let help = Folder::new().run("analyze --help", 0).stdout;
    assert!(help.contains("lower-back") && help.contains("integrated-pendulum"), "{help}");
    let help = Folder::new().run("calibrate --help", 0).stdout;
    assert!(help.contains("gated, harmonic, forest") && !help.contains("crnn"), "{help}");
}

#[test]
fn completions_name_the_commands_and_options() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "PowerShell", "elvish"] {
        let script = folder.run(&format!("completions {shell}"), 0).stdout;
        assert!(script.contains("analyze") && script.contains("min-wear-h"), "{shell}");
    }
    folder.run("completions dos", 2).assert_said(&["bash"]);
    let (_, closed) = std::io::pipe().unwrap();
    assert!(folder.command("completions bash").stdout(closed).status().unwrap().success());
}
