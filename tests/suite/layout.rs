//! The rules of `docs/architecture.md` that hold the source in its layers.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// A file of the library without its comments and its tests.
struct Source {
    path: PathBuf,
    layer: String,
    code: String,
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Every file and folder of the library, relative to `src`.
fn entries() -> Vec<PathBuf> {
    let (src, mut found) = (root().join("src"), Vec::new());
    let mut pending = vec![src.clone()];
    while let Some(folder) = pending.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let relative = path.strip_prefix(&src).unwrap().to_owned();
            if !["bin", "lib.rs"].map(Path::new).contains(&relative.as_path()) {
                found.push(relative);
                pending.extend(path.is_dir().then_some(path));
            }
        }
    }
    found
}

fn sources() -> Vec<Source> {
    let is_source = |path: &PathBuf| path.extension().is_some() && !path.ends_with("tests.rs");
    let read = |path: PathBuf| {
        let text = fs::read_to_string(root().join("src").join(&path)).unwrap();
        let lines = text.lines().take_while(|line| *line != "mod tests {");
        let code = Vec::from_iter(lines.filter(|line| !line.trim_start().starts_with("//")));
        let layer = path.iter().next().unwrap().to_str().unwrap().replace(".rs", "");
        Source { layer, code: code.join("\n"), path }
    };
    entries().into_iter().filter(is_source).map(read).collect()
}

/// The layers as the manual's table lists them, the lowest first.
fn layers() -> Vec<String> {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let names = page.lines().filter_map(|line| line.strip_prefix("| `src/")).map(leading_name);
    names.filter(|name| *name != "bin").map(String::from).collect()
}

fn leading_name(text: &str) -> &str {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()
}

/// The paths in a file that leave its layer other than as `crate::<a lower layer>`.
fn upward_paths(source: &Source, layers: &[String]) -> Vec<String> {
    let height = layers.iter().position(|layer| *layer == source.layer);
    let allowed = &layers[..=height.unwrap_or_else(|| panic!("{} is not listed", source.layer))];
    let targets = source.code.split("crate::").skip(1).map(leading_name);
    let upward = targets.filter(|target| !allowed.iter().any(|layer| layer == target));
    let depth = source.path.iter().count() - usize::from(source.path.ends_with("mod.rs"));
    let to_root = Some("super::".repeat(depth)).filter(|path| source.code.contains(path));
    upward.map(|target| format!("crate::{target}")).chain(to_root).collect()
}

/// The types that a file declares at its top level.
fn declared_types(source: &Source) -> impl Iterator<Item = &str> {
    source.code.lines().filter_map(|line| {
        let item = if line.starts_with("pub") { line.split_once(' ')?.1 } else { line };
        let (keyword, rest) = item.split_once(' ')?;
        ["struct", "enum", "trait", "type"].contains(&keyword).then(|| leading_name(rest))
    })
}

fn repeated<'a>(names: impl Iterator<Item = (&'a str, &'a Path)>) -> Vec<(&'a str, Vec<&'a Path>)> {
    let mut places: BTreeMap<_, Vec<_>> = BTreeMap::new();
    names.for_each(|(name, path)| places.entry(name).or_default().push(path));
    places.into_iter().filter(|(_, paths)| paths.len() > 1).collect()
}

#[test]
fn each_layer_imports_only_lower_ones() {
    let (sources, layers) = (sources(), layers());
    for layer in &layers {
        assert!(sources.iter().any(|source| source.layer == *layer), "{layer} does not exist");
    }
    let faults = sources.iter().map(|source| (&source.path, upward_paths(source, &layers)));
    assert_eq!(Vec::from_iter(faults.filter(|(_, paths)| !paths.is_empty())), []);
}

#[test]
fn every_way_to_import_upwards_is_seen() {
    let faults = |path: &str, code: &str| {
        let source = Source { path: path.into(), layer: "group".into(), code: code.into() };
        upward_paths(&source, &layers()).len()
    };
    assert_eq!(faults("group/a.rs", "use crate::arith::Ring; use super::b;"), 0);
    for code in ["use crate::route::A;", "use crate::{route::A};", "crate::solve(a)"] {
        assert_eq!(faults("group/a.rs", code), 1, "{code}");
    }
    assert_eq!(faults("group/a.rs", "use super::super::route::A;"), 1);
    assert_eq!(faults("group/mod.rs", "use super::route::A;"), 1);
}

/// A method needs no import, so one that a higher layer added could be called from below unseen.
#[test]
fn a_layer_adds_only_public_api_to_the_types_of_another() {
    let (sources, mut faults) = (sources(), Vec::new());
    let home = |name: &str| sources.iter().find(|s| declared_types(s).any(|known| known == name));
    for source in &sources {
        for block in source.code.split("\nimpl").skip(1) {
            let header = block.lines().next().unwrap();
            let name = header.split_once("> ").map_or(header, |(_, rest)| rest).trim_start();
            let name = leading_name(name);
            let foreign = home(name).filter(|home| home.layer != source.layer);
            if let Some(home) = foreign.filter(|_| !header.contains(" for ")) {
                let is_public = ["struct", "enum"]
                    .iter()
                    .any(|k| home.code.contains(&format!("pub {k} {name}")));
                let is_shared = block.split("\n}").next().unwrap().contains("pub(crate) fn");
                faults.extend((!is_public || is_shared).then_some((&source.path, name)));
            }
        }
    }
    assert_eq!(faults, []);
}

#[test]
fn no_two_folders_or_types_share_a_name() {
    let (entries, sources) = (entries(), sources());
    let folders = entries.iter().filter(|path| path.extension().is_none());
    let folders = folders.map(|path| (path.file_name().unwrap().to_str().unwrap(), &**path));
    assert_eq!(repeated(folders), []);
    let types = sources.iter().flat_map(|s| declared_types(s).map(|name| (name, &*s.path)));
    assert_eq!(repeated(types), []);
}
