-- The functions in `encoded_id_private` run under the search path of those that users call.
-- A secret is never a parameter of a query, only of an expression, so no plan or log can show it.

-- pgcrypto may be in any schema. A RETURN body is bound to the function itself, and not to its name.
CREATE EXTENSION IF NOT EXISTS pgcrypto;
DO $do$ BEGIN
    EXECUTE format($create$
        CREATE OR REPLACE FUNCTION encoded_id_private.aes_cbc(secret bytea, blocks bytea)
        RETURNS bytea LANGUAGE sql IMMUTABLE PARALLEL SAFE
        RETURN %s.encrypt(blocks, secret, text 'aes-cbc/pad:none')
    $create$, (SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'pgcrypto'));
END $do$;

CREATE OR REPLACE FUNCTION encoded_id_private.keyring()
RETURNS bytea[] LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
DECLARE
    keyring bytea[] := ARRAY(SELECT secret FROM encoded_id_private.secrets ORDER BY number);
BEGIN
    IF cardinality(keyring) = 0 THEN
        RAISE object_not_in_prerequisite_state USING MESSAGE = 'the database has no secrets for sealed ids',
            HINT = 'Pipe `encoded-id sql --dialect postgres --secrets` into psql.';
    END IF;
    RETURN keyring;
END
$function$;

-- The 8 bytes from `start` on, as a big-endian number.
CREATE OR REPLACE FUNCTION encoded_id_private.int8_at(bytes bytea, start integer)
RETURNS bigint LANGUAGE sql STABLE PARALLEL SAFE
RETURN ('x' || encode(substr(bytes, start, 8), 'hex'))::bit(64)::bigint;

-- FF1 (NIST SP 800-38G) with radix 2, on 8, 12 or 20 bytes.
CREATE OR REPLACE FUNCTION encoded_id_private.ff1(secret bytea, tweak bigint, input bytea, encrypts boolean)
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
DECLARE
    half integer := length(input) / 2;
    -- The block P, and Q up to the round's number.
    head bytea := int8send(x'0102010000020a00'::bigint + half * 8) || int8send((half::bigint << 36) + 8) || int8send(tweak);
    sign integer := CASE WHEN encrypts THEN 1 ELSE -1 END;
    -- A round adds a function of B to A, and then they change places. Decryption subtracts.
    start_a integer := CASE WHEN encrypts THEN 1 ELSE 1 + half END;
    start_b integer := 2 + half - start_a;
    round bigint := CASE WHEN encrypts THEN 0 ELSE 9 END;
    a bigint;
    b bigint;
    c bigint;
    a_high bigint;
    b_high bigint;
    c_high bigint;
    mask bigint := (1::bigint << least(half * 8, 48)) - 1;
    mac bytea;
    output_a bytea;
    output_b bytea;
BEGIN
    -- pgcrypto would pad a short secret with zeros.
    IF length(secret) IS DISTINCT FROM 16 THEN
        RAISE object_not_in_prerequisite_state USING MESSAGE = 'a secret of the keyring is not 16 bytes long',
            HINT = 'Pipe `encoded-id sql --dialect postgres --secrets` into psql.';
    END IF;
    IF half < 8 THEN
        a := (encoded_id_private.int8_at(input, start_a) >> (64 - half * 8)) & mask;
        b := (encoded_id_private.int8_at(input, start_b) >> (64 - half * 8)) & mask;
        FOR step IN 1..10 LOOP
            -- The MAC is the second block, and the number to add is its first 8 or 12 bytes.
            mac := encoded_id_private.aes_cbc(secret, head || int8send((round << (half * 8)) | b));
            c := (a + sign * (encoded_id_private.int8_at(mac, 9 + half * 2) & mask)) & mask;
            a := b; b := c; round := round + sign;
        END LOOP;
        output_a := substr(int8send(a), 9 - half);
        output_b := substr(int8send(b), 9 - half);
    ELSE
        -- A half of 10 bytes is in two numbers, of 4 bytes and of 6.
        a_high := encoded_id_private.int8_at(input, start_a) >> 32;
        b_high := encoded_id_private.int8_at(input, start_b) >> 32;
        a := encoded_id_private.int8_at(input, start_a + 2) & mask;
        b := encoded_id_private.int8_at(input, start_b + 2) & mask;
        head := head || int8send(0);
        FOR step IN 1..10 LOOP
            -- The MAC is the third block, and the number to add is all of it.
            mac := encoded_id_private.aes_cbc(secret,
                head || int8send((round << 16) | ((b_high >> 16) & 65535)) || int8send((b_high << 48) | b));
            c := a + sign * (encoded_id_private.int8_at(mac, 41) & mask);
            c_high := a_high + sign * (encoded_id_private.int8_at(mac, 39) >> 32) + (c >> 48);
            a := b; b := c & mask; a_high := b_high; b_high := c_high; round := round + sign;
        END LOOP;
        output_a := substr(int8send(a_high), 5) || substr(int8send(a), 3);
        output_b := substr(int8send(b_high), 5) || substr(int8send(b), 3);
    END IF;
    RETURN CASE WHEN encrypts THEN output_a || output_b ELSE output_b || output_a END;
END
$function$;

