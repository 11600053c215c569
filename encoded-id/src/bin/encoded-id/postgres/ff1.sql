
-- FF1 (NIST SP 800-38G) with radix 2. The halves A and B take turns: each gains a function of the
-- other. Decryption starts from the last round and the other half, and subtracts. `head` is the block
-- P, and Q up to the round's number.

-- For a half of 4 or 6 bytes. The MAC is the second block, and the number to add is its first 8 or 12
-- bytes. Only as many of the last bytes count as the half has.
CREATE OR REPLACE FUNCTION encoded_id_private.short_round(secret bytea, head bytea, round bigint, bits integer, half bigint)
RETURNS bigint LANGUAGE sql STABLE PARALLEL SAFE
RETURN encoded_id_private.int8_at(encoded_id_private.aes_cbc(secret, head || int8send((round << bits) | half)), 9 + bits / 4);

CREATE OR REPLACE FUNCTION encoded_id_private.short_ff1(secret bytea, tweak bigint, input bytea, encrypts boolean)
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
DECLARE
    half integer := length(input) / 2;
    bits integer := half * 8;
    head bytea := int8send(x'0102010000020a00'::bigint + bits) || int8send((bits::bigint << 33) + 8) || int8send(tweak);
    mask bigint := (1::bigint << bits) - 1;
    sign bigint := CASE WHEN encrypts THEN 1::bigint ELSE -1 END;
    a bigint := (encoded_id_private.int8_at(input, CASE WHEN encrypts THEN 1 ELSE 1 + half END) >> (64 - bits)) & mask;
    b bigint := (encoded_id_private.int8_at(input, CASE WHEN encrypts THEN 1 + half ELSE 1 END) >> (64 - bits)) & mask;
BEGIN
    FOR step IN 0..8 BY 2 LOOP
        a := (a + sign * (mask & encoded_id_private.short_round(secret, head, CASE WHEN encrypts THEN step ELSE 9 - step END, bits, b))) & mask;
        b := (b + sign * (mask & encoded_id_private.short_round(secret, head, CASE WHEN encrypts THEN step + 1 ELSE 8 - step END, bits, a))) & mask;
    END LOOP;
    RETURN substr(int8send(CASE WHEN encrypts THEN a ELSE b END), 9 - half)
        || substr(int8send(CASE WHEN encrypts THEN b ELSE a END), 9 - half);
END
$function$;

-- A half of 10 bytes is in two numbers: `high` ends with its first 4 bytes, and `low` with the other 6.
-- The MAC is the third block, and the number to add is all of it.
CREATE OR REPLACE FUNCTION encoded_id_private.long_round(secret bytea, head bytea, round integer, high bigint, low bigint)
RETURNS bytea LANGUAGE sql STABLE PARALLEL SAFE
RETURN encoded_id_private.aes_cbc(secret,
    head || int8send((round << 16) | ((high >> 16) & 65535)) || int8send((high << 48) | (low & x'ffffffffffff'::bigint)));

CREATE OR REPLACE FUNCTION encoded_id_private.long_half(high bigint, low bigint)
RETURNS bytea LANGUAGE sql STABLE PARALLEL SAFE
RETURN overlay(int8send(high << 32) PLACING substr(int8send(low), 3) FROM 5);

CREATE OR REPLACE FUNCTION encoded_id_private.long_ff1(secret bytea, tweak bigint, input bytea, encrypts boolean)
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
DECLARE
    head bytea := decode('0102010000020a50000000a000000008', 'hex') || int8send(tweak) || int8send(0);
    sign bigint := CASE WHEN encrypts THEN 1::bigint ELSE -1 END;
    a_high bigint := encoded_id_private.int4_at(input, CASE WHEN encrypts THEN 1 ELSE 11 END);
    a_low bigint := encoded_id_private.int6_at(input, CASE WHEN encrypts THEN 5 ELSE 15 END);
    b_high bigint := encoded_id_private.int4_at(input, CASE WHEN encrypts THEN 11 ELSE 1 END);
    b_low bigint := encoded_id_private.int6_at(input, CASE WHEN encrypts THEN 15 ELSE 5 END);
    mac bytea;
BEGIN
    FOR step IN 0..8 BY 2 LOOP
        mac := encoded_id_private.long_round(secret, head, CASE WHEN encrypts THEN step ELSE 9 - step END, b_high, b_low);
        a_low := (a_low & x'ffffffffffff'::bigint) + sign * encoded_id_private.int6_at(mac, 43);
        a_high := a_high + sign * encoded_id_private.int4_at(mac, 39) + (a_low >> 48);
        mac := encoded_id_private.long_round(secret, head, CASE WHEN encrypts THEN step + 1 ELSE 8 - step END, a_high, a_low);
        b_low := (b_low & x'ffffffffffff'::bigint) + sign * encoded_id_private.int6_at(mac, 43);
        b_high := b_high + sign * encoded_id_private.int4_at(mac, 39) + (b_low >> 48);
    END LOOP;
    RETURN CASE WHEN encrypts
        THEN encoded_id_private.long_half(a_high, a_low) || encoded_id_private.long_half(b_high, b_low)
        ELSE encoded_id_private.long_half(b_high, b_low) || encoded_id_private.long_half(a_high, a_low)
    END;
END
$function$;

CREATE OR REPLACE FUNCTION encoded_id_private.refuse_secret(is_missing boolean)
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
BEGIN
    RAISE object_not_in_prerequisite_state USING
        MESSAGE = CASE WHEN is_missing THEN 'the database has no secrets for sealed ids'
            ELSE 'a secret of the keyring is not 16 bytes long' END,
        HINT = 'Pipe `encoded-id sql --dialect postgres --secrets` into psql.';
END
$function$;

-- `input` has 8, 12 or 20 bytes.
CREATE OR REPLACE FUNCTION encoded_id_private.ff1(secret bytea, tweak bigint, input bytea, encrypts boolean)
RETURNS bytea LANGUAGE sql STABLE PARALLEL SAFE
RETURN CASE
    -- pgcrypto would pad a short secret with zeros.
    WHEN length(secret) IS DISTINCT FROM 16 THEN encoded_id_private.refuse_secret(secret IS NULL)
    WHEN length(input) = 20 THEN encoded_id_private.long_ff1(secret, tweak, input, encrypts)
    ELSE encoded_id_private.short_ff1(secret, tweak, input, encrypts)
END;
