//! Decides which seed a command means. The worst outcome is a contest held on the public tests, so
//! a secret seed is never passed over without asking. The rule has five parts:
//!
//! 1. `--seed N` means N, and a plain `dab build` means the manifest's seed.
//! 2. Every other command goes on with the seed of the problem's last build, even one that failed
//!    unless its seed was public, or with the manifest's seed if that has been edited since.
//! 3. A `tests.zip` that no build left in the folder offers its seed too, as the manifest does when
//!    no build is on record, and a secret seed wins over a public one.
//! 4. The command stops and lists the choices if two secret seeds are on offer, or if it might pass
//!    over one that was edited out of the manifest, was built under another name or in another
//!    `dist`, or lies in a damaged file.
//! 5. An export also stops instead of using the public tests while the manifest's seed is secret.

mod record;

pub use self::record::SeedRecord;

use super::archive::{self, ArchiveState};
use crate::package::manifest::{self, Manifest};
use crate::package::seed::is_public;
use crate::support::console;
use anyhow::{Error, Result, anyhow, bail};
use std::path::{Path, PathBuf};

/// Everything that the choice of a seed depends on.
pub struct SeedChoice<'a> {
    pub manifest: &'a Manifest,
    pub out: &'a Path,
    /// The other output folders in which the user may have built this problem.
    pub other_folders: Vec<PathBuf>,
    /// The options that a suggested command needs in order to use this package and this folder.
    pub options: String,
}

/// A seed that the command might use.
#[derive(Clone)]
struct Offer {
    seed: u64,
    /// Names the place where the seed was found, for messages.
    source: String,
}

impl SeedChoice<'_> {
    /// Returns the seed for a command that was given none, and is not a plain `dab build`.
    pub fn current(&self) -> Result<u64> {
        let offer = self.choose()?;
        self.announce(&offer);
        Ok(offer.seed)
    }

    /// Returns the seed for an export that was given none.
    pub fn for_export(&self) -> Result<u64> {
        let offer = self.choose()?;
        if !self.is_secret(offer.seed) && self.is_secret(self.manifest.seed) {
            let (file, options, seed) = (manifest::FILE, &self.options, offer.seed);
            bail!(
                "the seed is unclear: {} has the public tests, but {file} has a secret seed. \
                 Choose one:\n  \
                 dab build{options}  # the secret tests, as in {file}; then export again\n  \
                 add --seed {seed} to this export  # the public tests",
                offer.source
            );
        }
        self.announce(&offer);
        Ok(offer.seed)
    }

    fn choose(&self) -> Result<Offer> {
        let record = SeedRecord::read(self.out)?;
        let archive = archive::inspect(&self.out.join(archive::FILE));
        let last = record.last_build(self.manifest);
        let mut offers = Vec::new();
        match &last {
            Some(last) => offers.push(self.after_build(last, &archive)?),
            None => self.check_nothing_is_overlooked(&record, &archive)?,
        }
        if let ArchiveState::Ours { problem, seed } = &archive
            && record.archive_seed != Some(*seed)
        {
            offers.extend(self.stray_archive(problem, *seed, &offers)?);
        }
        if last.is_none_or(|last| last.manifest_seed.is_none()) {
            offers.push(self.manifests_offer());
        }

        let mut secrets = offers.iter().filter(|offer| self.is_secret(offer.seed));
        let Some(first) = secrets.next() else {
            if record.is_empty() {
                self.check_other_folders(offers[0].seed)?;
            }
            return Ok(offers.swap_remove(0));
        };
        if let Some(second) = secrets.find(|other| other.seed != first.seed) {
            let reason = format!(
                "{} and {} have different seeds",
                first.source, second.source
            );
            return Err(self.unclear(&reason, [first, second]));
        }
        Ok(first.clone())
    }

    /// Returns the seed of the last build, or the manifest's if that has been edited since.
    fn after_build(&self, last: &record::LastBuild, archive: &ArchiveState) -> Result<Offer> {
        let source = match archive {
            ArchiveState::Ours { seed, .. } if *seed == last.seed => self.archive_name(),
            _ => format!("the last build in {}", self.out.display()),
        };
        let (built, edited) = (
            Offer {
                seed: last.seed,
                source,
            },
            self.manifests_offer(),
        );
        let was_edited = last.manifest_seed.is_some_and(|then| then != edited.seed);
        if !was_edited || built.seed == edited.seed {
            return Ok(built);
        }
        let (file, source) = (manifest::FILE, &built.source);
        if self.is_secret(built.seed) && !self.is_secret(edited.seed) {
            let reason = format!("{source} is secret, but this package now has a public seed");
            return Err(self.unclear(&reason, [&built, &edited]));
        }
        console::notice(format_args!(
            "the seed in {file} is new, and replaces that of {source}"
        ));
        Ok(edited)
    }

    /// Returns the offer of an archive that no build left here, unless it is another problem's.
    fn stray_archive(&self, problem: &str, seed: u64, offers: &[Offer]) -> Result<Option<Offer>> {
        let offer = Offer {
            seed,
            source: self.archive_name(),
        };
        if problem == self.manifest.problem.short_name.get_ref() {
            return Ok(Some(offer));
        }
        let own = offers.first().cloned().unwrap_or(self.manifests_offer());
        self.check_is_not_renamed(&offer, &own).map(|()| None)
    }

    /// Stops a problem that has no build on record, if its seed may be in the folder all the same.
    fn check_nothing_is_overlooked(
        &self,
        record: &SeedRecord,
        archive: &ArchiveState,
    ) -> Result<()> {
        let (file, command) = (self.archive_name(), self.build_command("N"));
        match archive {
            ArchiveState::Foreign | ArchiveState::Unreadable if record.is_empty() => bail!(
                "the seed is unclear: {file} is damaged, or dab did not write it. Move it away; \
                 then run `{command}` with your seed, or a plain `dab build` for the one in {}",
                manifest::FILE
            ),
            ArchiveState::Missing if record.is_damaged() => bail!(
                "the seed is unclear: {} is damaged, and {file} is missing; \
                 name it with `{command}`",
                self.out.join(record::FILE).display()
            ),
            _ => {}
        }
        let Some(seed) = record.seed_given_by_flag() else {
            return Ok(());
        };
        let source = format!("the last build in {}", self.out.display());
        self.check_is_not_renamed(&Offer { seed, source }, &self.manifests_offer())
    }

    /// Stops if a secret seed was used under another name, which may be this problem's old one.
    fn check_is_not_renamed(&self, other: &Offer, own: &Offer) -> Result<()> {
        if self.is_secret(other.seed) && other.seed != own.seed {
            let reason = format!("{} was made under another `short_name`", other.source);
            return Err(self.unclear(&reason, [other, own]));
        }
        Ok(())
    }

    /// Stops the first command in a folder if it may well be a command in the wrong folder.
    fn check_other_folders(&self, public_seed: u64) -> Result<()> {
        for other in &self.other_folders {
            let record = SeedRecord::read(other).ok();
            let last = record.and_then(|record| record.last_build(self.manifest));
            if last.is_some_and(|last| self.is_secret(last.seed)) {
                bail!(
                    "the seed is unclear: nothing is built in {}, but {other} has a secret seed. \
                     Add `--out {other}` for those tests, or run `{}` for the public ones",
                    self.out.display(),
                    self.build_command(public_seed),
                    other = other.display(),
                );
            }
        }
        Ok(())
    }

    fn announce(&self, Offer { seed, source }: &Offer) {
        if *seed != self.manifest.seed {
            let remark = if self.is_secret(*seed) {
                ""
            } else {
                ", which is public"
            };
            console::notice(format_args!("using the seed of {source}{remark}"));
        }
    }

    fn unclear(&self, reason: &str, choices: [&Offer; 2]) -> Error {
        let [first, second] = choices.map(|Offer { seed, source }| {
            let command = self.build_command(seed);
            match self.is_secret(*seed) {
                true => format!("{command}  # as in {source}"),
                false => format!("{command}  # the public tests, as in {source}"),
            }
        });
        anyhow!(
            "the seed is unclear: {reason}. Choose one, and later commands will keep it:\n  \
             {first}\n  {second}"
        )
    }

    fn manifests_offer(&self) -> Offer {
        Offer {
            seed: self.manifest.seed,
            source: manifest::FILE.into(),
        }
    }

    fn is_secret(&self, seed: u64) -> bool {
        !is_public(self.manifest, seed)
    }

    fn archive_name(&self) -> String {
        self.out.join(archive::FILE).display().to_string()
    }

    fn build_command(&self, seed: impl std::fmt::Display) -> String {
        format!("dab build --seed {seed}{}", self.options)
    }
}
