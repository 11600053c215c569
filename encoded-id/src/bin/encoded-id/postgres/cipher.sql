-- The functions in `encoded_id_private` run under the search path of those that users call.
-- A secret is never a parameter of a query, only of an expression, so no plan or log can show it.

-- pgcrypto may be in any schema. A RETURN body is bound to the function itself, and not to its name.
DO $do$ BEGIN
    EXECUTE 'CREATE EXTENSION IF NOT EXISTS pgcrypto SCHEMA ' || current_setting('encoded_id.schema');
    EXECUTE format($create$
        CREATE OR REPLACE FUNCTION encoded_id_private.aes_cbc(secret bytea, blocks bytea)
        RETURNS bytea LANGUAGE sql IMMUTABLE PARALLEL SAFE
        RETURN %s.encrypt(blocks, secret, text 'aes-cbc/pad:none')
    $create$, (SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'pgcrypto'));
END $do$;

-- The 8 bytes from `start` on, as a big-endian number.
CREATE OR REPLACE FUNCTION encoded_id_private.int8_at(bytes bytea, start integer)
RETURNS bigint LANGUAGE sql STABLE PARALLEL SAFE
RETURN ('x' || encode(substr(bytes, start, 8), 'hex'))::bit(64)::bigint;

-- FF1's round function for a half of 4 or 6 bytes. The MAC is the second block, and the number to add
-- is its first 8 or 12 bytes. Only as many bytes of the result count as the half has.
CREATE OR REPLACE FUNCTION encoded_id_private.short_round(secret bytea, head bytea, round bigint, bits integer, half bigint)
RETURNS bigint LANGUAGE sql STABLE PARALLEL SAFE
RETURN encoded_id_private.int8_at(encoded_id_private.aes_cbc(secret, head || int8send((round << bits) | half)), 9 + bits / 4);

-- The same for a half of 10 bytes, given as its `high` 4 and its `low` 6. The MAC is the third block,
-- and the number to add is all of it.
CREATE OR REPLACE FUNCTION encoded_id_private.long_round(secret bytea, head bytea, round bigint, high bigint, low bigint)
RETURNS bytea LANGUAGE sql STABLE PARALLEL SAFE
RETURN encoded_id_private.aes_cbc(secret,
    head || int8send((round << 16) | ((high >> 16) & 65535)) || int8send((high << 48) | (low & x'ffffffffffff'::bigint)));

-- FF1 (NIST SP 800-38G) with radix 2, on 8, 12 or 20 bytes. The halves A and B take turns: each gains a
-- function of the other. Decryption starts from the last round and the other half, and subtracts.
CREATE OR REPLACE FUNCTION encoded_id_private.ff1(secret bytea, tweak bigint, input bytea, encrypts boolean)
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
DECLARE
    half integer := length(input) / 2;
    bits integer := half * 8;
    -- The block P, and Q up to the round's number.
    head bytea := int8send(x'0102010000020a00'::bigint + bits) || int8send((bits::bigint << 33) + 8) || int8send(tweak);
    mask bigint := (1::bigint << least(bits, 48)) - 1;
    sign bigint := CASE WHEN encrypts THEN 1 ELSE -1 END;
    first_round bigint := CASE WHEN encrypts THEN 0 ELSE 9 END;
    start_a integer := CASE WHEN encrypts THEN 1 ELSE 1 + half END;
    a bigint;
    b bigint;
    a_high bigint;
    b_high bigint;
    mac bytea;
BEGIN
    -- pgcrypto would pad a short secret with zeros.
    IF length(secret) IS DISTINCT FROM 16 THEN
        RAISE object_not_in_prerequisite_state USING
            MESSAGE = CASE WHEN secret IS NULL THEN 'the database has no secrets for sealed ids'
                ELSE 'a secret of the keyring is not 16 bytes long' END,
            HINT = 'Pipe `encoded-id sql --dialect postgres --secrets` into psql.';
    END IF;
    IF half < 8 THEN
        a := (encoded_id_private.int8_at(input, start_a) >> (64 - bits)) & mask;
        b := (encoded_id_private.int8_at(input, 2 + half - start_a) >> (64 - bits)) & mask;
        FOR step IN 0..8 BY 2 LOOP
            a := (a + sign * (encoded_id_private.short_round(secret, head, first_round + sign * step, bits, b) & mask)) & mask;
            b := (b + sign * (encoded_id_private.short_round(secret, head, first_round + sign * (step + 1), bits, a) & mask)) & mask;
        END LOOP;
        RETURN substr(int8send(CASE WHEN encrypts THEN a ELSE b END), 9 - half)
            || substr(int8send(CASE WHEN encrypts THEN b ELSE a END), 9 - half);
    END IF;
    a_high := encoded_id_private.int8_at(input, start_a) >> 32;
    b_high := encoded_id_private.int8_at(input, 12 - start_a) >> 32;
    a := encoded_id_private.int8_at(input, start_a + 2);
    b := encoded_id_private.int8_at(input, 14 - start_a);
    head := head || int8send(0);
    FOR step IN 0..8 BY 2 LOOP
        mac := encoded_id_private.long_round(secret, head, first_round + sign * step, b_high, b);
        a := (a & mask) + sign * (encoded_id_private.int8_at(mac, 41) & mask);
        a_high := a_high + sign * (encoded_id_private.int8_at(mac, 39) >> 32) + (a >> 48);
        mac := encoded_id_private.long_round(secret, head, first_round + sign * (step + 1), a_high, a);
        b := (b & mask) + sign * (encoded_id_private.int8_at(mac, 41) & mask);
        b_high := b_high + sign * (encoded_id_private.int8_at(mac, 39) >> 32) + (b >> 48);
    END LOOP;
    RETURN CASE WHEN encrypts
        THEN substr(int8send(a_high), 5) || substr(int8send(a), 3) || substr(int8send(b_high), 5) || substr(int8send(b), 3)
        ELSE substr(int8send(b_high), 5) || substr(int8send(b), 3) || substr(int8send(a_high), 5) || substr(int8send(a), 3)
    END;
END
$function$;
