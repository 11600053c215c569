//! The secrets of `sealed` ids.

use std::cell::{Cell, RefCell};
use std::env::{self, VarError};
use std::fmt::{self, Debug, Display};
use std::marker::PhantomData;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};
use std::vec::Vec;

use zeroize::Zeroizing;

use super::ff1::Ff1;

const VARIABLE: &str = "ENCODED_ID_KEYS";

static INSTALLED: OnceLock<Ring> = OnceLock::new();

std::thread_local! {
    /// The rings that this thread has entered, the latest last, each with its guard's number.
    static ENTERED: RefCell<Vec<(u64, Ring)>> = const { RefCell::new(Vec::new()) };
    /// Whether `ENTERED` has any ring. This has no destructor, so it is cheaper to read.
    static HAS_ENTERED: Cell<bool> = const { Cell::new(false) };
}

/// The secrets of `sealed` ids: the first seals, and all of them open.
#[derive(Clone)]
pub struct Ring {
    /// Never empty.
    ciphers: Arc<Vec<Ff1>>,
}

impl Ring {
    pub fn from_env() -> Result<Self, KeyringError> {
        match env::var(VARIABLE) {
            Ok(secrets) => Zeroizing::new(secrets).parse(),
            Err(VarError::NotPresent) => Err(KeyringError(KeyringFault::Unset)),
            Err(VarError::NotUnicode(_)) => Err(KeyringError(KeyringFault::NotUnicode)),
        }
    }

    pub fn install(&self) -> Result<(), KeyringError> {
        let installed = &INSTALLED.get_or_init(|| self.clone()).ciphers;
        let same = installed.len() == self.ciphers.len()
            && installed.iter().zip(self.opening()).all(|(a, b)| a.same_secret(b));
        if same { Ok(()) } else { Err(KeyringError(KeyringFault::AnotherInstalled)) }
    }

    pub fn is_installed() -> bool {
        INSTALLED.get().is_some()
    }

    pub fn enter(&self) -> KeyringGuard {
        // A runtime may drop a scoped future at the thread's end, when the rings are gone already.
        let number = ENTERED.try_with(|entered| {
            let mut entered = entered.borrow_mut();
            let number = entered.last().map_or(0, |(last, _)| last + 1);
            entered.push((number, self.clone()));
            number
        });
        HAS_ENTERED.set(true);
        KeyringGuard { number: number.unwrap_or(0), not_send: PhantomData }
    }

    /// The ring to use: `given`, or else the one that this thread entered last, or else the
    /// installed one. An entered ring is cloned into `slot`, so that it can be borrowed.
    #[inline(always)]
    pub fn current<'a>(given: Option<&'a Self>, slot: &'a mut Option<Self>) -> Option<&'a Self> {
        match given {
            Some(_) => given,
            None if HAS_ENTERED.get() => Some(slot.insert(Self::entered()?)),
            None => INSTALLED.get(),
        }
    }

    #[cold]
    fn entered() -> Option<Self> {
        ENTERED.try_with(|entered| Some(entered.borrow().last()?.1.clone())).ok()?
    }

    #[inline]
    pub(super) fn sealing(&self) -> &Ff1 {
        &self.ciphers[0]
    }

    #[inline]
    pub(super) fn opening(&self) -> &[Ff1] {
        &self.ciphers
    }
}

/// Keeps a keyring in use on this thread. It is not `Send`.
#[must_use = "the ring is used only until this is dropped; bind it to a name such as `_guard`"]
#[derive(Debug)]
pub struct KeyringGuard {
    number: u64,
    not_send: PhantomData<*const ()>,
}

impl Drop for KeyringGuard {
    // Guards need not be dropped in order. At the thread's end, the rings may be gone already.
    fn drop(&mut self) {
        let _ = ENTERED.try_with(|entered| {
            entered.borrow_mut().retain(|(number, _)| *number != self.number);
            HAS_ENTERED.set(!entered.borrow().is_empty());
        });
    }
}

impl FromStr for Ring {
    type Err = KeyringError;

    fn from_str(secrets: &str) -> Result<Self, KeyringError> {
        if secrets.trim().is_empty() {
            return Err(KeyringError(KeyringFault::Empty));
        }
        // Sized up front: growing would leave round keys behind in freed memory.
        let mut ciphers = Vec::with_capacity(secrets.split(',').count());
        for (hex, number) in secrets.split(',').zip(1..) {
            let secret = parse_secret(hex.trim(), number).map_err(KeyringError)?;
            ciphers.push(Ff1::new(&secret));
        }
        Ok(Self { ciphers: Arc::new(ciphers) })
    }
}

fn parse_secret(hex: &str, number: usize) -> Result<Zeroizing<[u8; 16]>, KeyringFault> {
    let found = hex.chars().count();
    if found != 32 {
        return Err(KeyringFault::Length { number, found });
    }
    let mut secret = Zeroizing::new([0; 16]);
    for (index, digit) in hex.chars().enumerate() {
        let digit = digit.to_digit(16).ok_or(KeyringFault::NotHex { number })?;
        secret[index / 2] = secret[index / 2] << 4 | digit as u8;
    }
    Ok(secret)
}

impl Debug for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Keyring").field("secrets", &self.ciphers.len()).finish_non_exhaustive()
    }
}

/// A keyring could not be read or installed. The message never holds any part of a secret.
#[derive(Clone, PartialEq, Eq)]
pub struct KeyringError(KeyringFault);

#[derive(Clone, PartialEq, Eq)]
enum KeyringFault {
    Unset,
    NotUnicode,
    Empty,
    Length { number: usize, found: usize },
    NotHex { number: usize },
    AnotherInstalled,
}

impl Display for KeyringError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            KeyringFault::Unset => write!(f, "{VARIABLE} is not set")?,
            KeyringFault::NotUnicode => write!(f, "{VARIABLE} is not UTF-8")?,
            KeyringFault::Empty => f.write_str("the keyring is empty")?,
            KeyringFault::Length { number, found } => {
                write!(f, "secret {number} of the keyring has {found} characters")?;
            }
            KeyringFault::NotHex { number } => {
                write!(
                    f,
                    "secret {number} of the keyring has a character that is not a hex digit"
                )?;
            }
            KeyringFault::AnotherInstalled => {
                return f.write_str(
                    "a different keyring is installed already; \
                     use `Keyring::scope` or `Keyring::enter` for a second one",
                );
            }
        }
        f.write_str(
            "; expected comma-separated secrets of 32 hex digits, as `encoded-id keygen` makes",
        )
    }
}

// `main` prints a returned error with `Debug`, and that is where this one usually ends up.
impl Debug for KeyringError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "KeyringError({self})")
    }
}

impl std::error::Error for KeyringError {}
