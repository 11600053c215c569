CREATE OR REPLACE FUNCTION encoded_id_private.digits(caseless boolean)
RETURNS bytea LANGUAGE sql STABLE PARALLEL SAFE
RETURN CASE WHEN caseless THEN bytea '23456789bcdfghjkmnpqrstvwxyz'
    ELSE bytea '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz' END;

-- A numeric is slow, so it gives and takes ten digits at a time. This is the radix to that power.
CREATE OR REPLACE FUNCTION encoded_id_private.chunk_size(caseless boolean)
RETURNS numeric LANGUAGE sql STABLE PARALLEL SAFE
RETURN CASE WHEN caseless THEN trunc(28.0 ^ 10) ELSE trunc(62.0 ^ 10) END;

-- The digits in a sealed id's body, for a key of 4, 8 or 16 bytes.
CREATE OR REPLACE FUNCTION encoded_id_private.body_length(caseless boolean, key_length integer)
RETURNS integer LANGUAGE sql STABLE PARALLEL SAFE
RETURN CASE WHEN caseless THEN CASE key_length WHEN 4 THEN 14 WHEN 8 THEN 20 ELSE 34 END
    ELSE CASE key_length WHEN 4 THEN 11 WHEN 8 THEN 17 ELSE 27 END END;

CREATE OR REPLACE FUNCTION encoded_id_private.seal(entity text, form encoded_id_private.form, key bytea)
RETURNS text LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
DECLARE
    digits bytea := encoded_id_private.digits(form.caseless);
    radix bigint := length(digits);
    body_length integer := encoded_id_private.body_length(form.caseless, length(key));
    body bytea := substr(digits || digits, 1, body_length);
    sealed bytea;
    number numeric;
    rest numeric;
    chunk bigint;
BEGIN
    IF NOT encoded_id_private.has_key(form, key) THEN
        RAISE numeric_value_out_of_range USING MESSAGE = format('no %s id: the key is out of range', entity);
    END IF;
    sealed := encoded_id_private.ff1((encoded_id_private.keyring())[1], form.digest, int4send(0) || key, true);
    -- 6 bytes, and then 7 at a time, fit a bigint without reaching its sign.
    sealed := substr(int8send(0) || int8send(0), length(key) - 1) || sealed;
    number := (encoded_id_private.int8_at(sealed, 1) * 72057594037927936::numeric
        + (encoded_id_private.int8_at(sealed, 8) & 72057594037927935)) * 72057594037927936::numeric
        + (encoded_id_private.int8_at(sealed, 15) & 72057594037927935);
    FOR chunk_end IN REVERSE body_length - 1..0 BY 10 LOOP
        rest := CASE WHEN chunk_end >= 10 THEN div(number, encoded_id_private.chunk_size(form.caseless)) ELSE 0 END;
        chunk := (number - rest * encoded_id_private.chunk_size(form.caseless))::bigint;
        number := rest;
        FOR place IN REVERSE chunk_end..greatest(chunk_end - 9, 0) LOOP
            body := set_byte(body, place, get_byte(digits, (chunk % radix)::integer));
            chunk := chunk / radix;
        END LOOP;
    END LOOP;
    RETURN form.before || encode(body, 'escape');
END
$function$;

-- Each of the next three returns the key in an id's body, or null.

CREATE OR REPLACE FUNCTION encoded_id_private.read_sealed(form encoded_id_private.form, body text)
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
DECLARE
    digits bytea := encoded_id_private.digits(form.caseless);
    radix bigint := length(digits);
    bytes bytea := convert_to(body, 'SQL_ASCII');
    key_length integer := CASE WHEN form.max_key IS NULL THEN 16
        WHEN length(bytes) = encoded_id_private.body_length(form.caseless, 4) THEN 4 ELSE 8 END;
    number numeric := 0;
    rest numeric;
    chunk bigint;
    secret bytea;
    plain bytea;
BEGIN
    IF length(bytes) <> encoded_id_private.body_length(form.caseless, key_length) OR length(ltrim(bytes, digits)) > 0 THEN
        RETURN NULL;
    END IF;
    FOR chunk_end IN (length(bytes) - 1) % 10 + 1..length(bytes) BY 10 LOOP
        chunk := 0;
        FOR place IN greatest(chunk_end - 9, 1)..chunk_end LOOP
            chunk := chunk * radix + position(substr(bytes, place, 1) IN digits) - 1;
        END LOOP;
        number := number * encoded_id_private.chunk_size(form.caseless) + chunk;
    END LOOP;
    rest := div(number, 72057594037927936);
    bytes := ltrim(int8send(div(rest, 72057594037927936)::bigint) || substr(int8send((rest % 72057594037927936)::bigint), 2)
        || substr(int8send((number - rest * 72057594037927936)::bigint), 2), int4send(0));
    IF length(bytes) > key_length + 4 THEN
        RETURN NULL;
    END IF;
    bytes := decode(repeat('00', key_length + 4 - length(bytes)), 'hex') || bytes;
    FOREACH secret IN ARRAY encoded_id_private.keyring() LOOP
        plain := encoded_id_private.ff1(secret, form.digest, bytes, false);
        CONTINUE WHEN substr(plain, 1, 4) <> int4send(0);
        plain := substr(plain, 5);
        IF encoded_id_private.has_key(form, plain) THEN
            RETURN plain;
        END IF;
    END LOOP;
    RETURN NULL;
END
$function$;

CREATE OR REPLACE FUNCTION encoded_id_private.read_xor(form encoded_id_private.form, body text)
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
DECLARE
    bytes bytea;
BEGIN
    IF body ~ '^[A-Za-z0-9_-]{5}[AQgw](==)?$' THEN
        bytes := decode(translate(body, '-_=', '+/') || '==', 'base64');
    ELSIF body ~ '^[A-Za-z0-9_-]{10}[AEIMQUYcgkosw048]=?$' THEN
        bytes := decode(translate(body, '-_=', '+/') || '=', 'base64');
    END IF;
    RETURN substr(int8send(encoded_id_private.to_integer(bytes) # form.digest), 9 - length(bytes));
END
$function$;

CREATE OR REPLACE FUNCTION encoded_id_private.read_raw(form encoded_id_private.form, body text)
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
BEGIN
    IF form.max_key IS NULL THEN
        IF body ~ '^[0-9A-Fa-f]{8}(-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}$' THEN
            RETURN uuid_send(body::uuid);
        END IF;
    ELSIF body ~ '^(0|-?[1-9][0-9]{0,18})$' THEN
        IF body::numeric BETWEEN -9223372036854775808 AND 9223372036854775807 THEN
            RETURN encoded_id_private.from_integer(body::bigint);
        END IF;
    END IF;
    RETURN NULL;
END
$function$;

CREATE OR REPLACE FUNCTION encoded_id_private.open(entity text, forms encoded_id_private.form[], id text)
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
DECLARE
    form encoded_id_private.form;
    spelling text;
    body text;
    key bytea;
BEGIN
    FOREACH form IN ARRAY forms LOOP
        -- No id of these forms is longer, as a template has at most 255 bytes.
        EXIT WHEN octet_length(id) > 1024;
        spelling := CASE WHEN form.caseless THEN lower(id) ELSE id END;
        body := substr(spelling, length(form.before) + 1);
        IF form.after <> '' THEN
            body := left(body, -length(form.after));
        END IF;
        CONTINUE WHEN form.before || body || form.after <> spelling;
        key := CASE form.format
            WHEN 'sealed' THEN encoded_id_private.read_sealed(form, body)
            WHEN 'xor' THEN encoded_id_private.read_xor(form, body)
            WHEN 'raw' THEN encoded_id_private.read_raw(form, body)
        END;
        IF encoded_id_private.has_key(form, key) THEN
            RETURN key;
        END IF;
    END LOOP;
    RAISE invalid_text_representation USING MESSAGE = format('invalid %s id', entity),
        HINT = 'It has a typo or spaces around it, belongs to another entity, has a key out of range, or was made with a secret that the database lacks.';
END
$function$;

REVOKE ALL ON ALL FUNCTIONS IN SCHEMA encoded_id_private FROM PUBLIC;

