//! The catalog, for `src/instance.ts`. Each catalog has an instance of this module to itself.
//!
//! The caller writes a function's argument to the input, and passes its length. The function returns
//! the length of its answer. A negative length means that the answer is a `Failure`.

mod failure;
mod state;

use std::cell::RefCell;

use encoded_id::catalog::Key;
use encoded_id::migration;

use self::failure::Failure;
use self::state::State;

thread_local! {
    static INPUT: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static STATE: RefCell<State> = RefCell::default();
}

/// Makes the input `len` bytes long, clears it, and says where it is.
#[unsafe(no_mangle)]
extern "C" fn new_input(len: usize) -> *mut u8 {
    INPUT.with_borrow_mut(|input| {
        *input = vec![0; len];
        input.as_mut_ptr()
    })
}

/// Where the last answer is.
#[unsafe(no_mangle)]
extern "C" fn answer() -> *const u8 {
    STATE.with_borrow(|state| state.answer.as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn set_rollback() {
    migration::set_rollback(true);
}

#[unsafe(no_mangle)]
extern "C" fn set_secrets(len: usize) -> isize {
    call(len, |_, input| state::set_secrets(input))
}

#[unsafe(no_mangle)]
extern "C" fn add_salt(len: usize) -> isize {
    call(len, State::add_salt)
}

/// Takes `NAME=value`.
#[unsafe(no_mangle)]
extern "C" fn add_salt_env(len: usize) -> isize {
    call(len, State::add_salt_env)
}

/// Takes a lock, and answers with its entities as JSON. An entity's place there is its `index`.
#[unsafe(no_mangle)]
extern "C" fn open(len: usize) -> isize {
    call(len, State::open)
}

/// Fails if no entity has this name, with a message that offers the closest.
#[unsafe(no_mangle)]
extern "C" fn check_name(len: usize) -> isize {
    call(len, |state, input| state.check_name(input))
}

#[unsafe(no_mangle)]
extern "C" fn encode(len: usize, index: usize, is_global: bool) -> isize {
    call(len, |state, input| state.encode(input, index, is_global))
}

/// Saves making the text of a safe integer, which is slow in JavaScript.
#[unsafe(no_mangle)]
extern "C" fn encode_integer(key: f64, index: usize, is_global: bool) -> isize {
    call(0, |state, _| state.encode_key(&Key::Integer((key as i64).into()), index, is_global))
}

#[unsafe(no_mangle)]
extern "C" fn decode(len: usize, index: usize, is_global: bool) -> isize {
    call(len, |state, input| state.decode(input, index, is_global))
}

#[inline(always)]
fn call(len: usize, work: impl FnOnce(&mut State, &[u8]) -> Result<(), Failure>) -> isize {
    STATE.with_borrow_mut(|state| {
        state.answer.clear();
        match INPUT.with_borrow(|input| work(state, &input[..len])) {
            Ok(()) => state.answer.len().cast_signed(),
            Err(failure) => {
                state.answer = failure.to_json();
                -state.answer.len().cast_signed()
            }
        }
    })
}
