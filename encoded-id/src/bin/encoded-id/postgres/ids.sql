
CREATE OR REPLACE FUNCTION encoded_id_private.seal(entity text, form encoded_id_private.form, key bytea)
RETURNS text LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
DECLARE
    digits bytea := encoded_id_private.digits(form.caseless);
    radix integer := length(digits);
    body_length integer := encoded_id_private.body_length(form.caseless, length(key));
    body bytea := '';
    secret bytea;
    sealed bytea;
    number numeric;
    ten bigint;
    high integer;
    low integer;
BEGIN
    IF NOT encoded_id_private.has_key(form, key) THEN
        RAISE numeric_value_out_of_range USING MESSAGE = format('no %s id: the key is out of range', entity);
    END IF;
    SELECT secrets.secret INTO secret FROM encoded_id_private.secrets WHERE secrets.number = 1;
    -- Zeros in front make it 22 bytes.
    sealed := substr(int8send(0) || int8send(0), length(key) - 1)
        || encoded_id_private.ff1(secret, form.digest, int4send(0) || key, true);
    number := (encoded_id_private.int8_at(sealed, 1) * encoded_id_private.seven_bytes()::numeric
        + (encoded_id_private.int8_at(sealed, 8) & (encoded_id_private.seven_bytes() - 1))) * encoded_id_private.seven_bytes()::numeric
        + (encoded_id_private.int8_at(sealed, 15) & (encoded_id_private.seven_bytes() - 1));
    FOR place IN 1..body_length BY 10 LOOP
        ten := (number % encoded_id_private.ten_places(form.caseless))::bigint;
        number := div(number, encoded_id_private.ten_places(form.caseless));
        high := (ten / encoded_id_private.five_places(form.caseless))::integer;
        low := (ten % encoded_id_private.five_places(form.caseless))::integer;
        body := encoded_id_private.write_five(digits, radix, high) || encoded_id_private.write_five(digits, radix, low) || body;
    END LOOP;
    RETURN form.before || encode(substr(body, length(body) - body_length + 1), 'escape');
END
$function$;

-- Each `read_` function returns the key in an id of this form, or null.

CREATE OR REPLACE FUNCTION encoded_id_private.read_sealed(form encoded_id_private.form, id text)
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
DECLARE
    spelling text := CASE WHEN form.caseless THEN lower(id) ELSE id END;
    bytes bytea := substr(convert_to(spelling, 'SQL_ASCII'), length(form.before) + 1);
    key_length integer := CASE WHEN form.max_key IS NULL THEN 16
        WHEN length(bytes) = encoded_id_private.body_length(form.caseless, 4) THEN 4 ELSE 8 END;
    digit_values bytea := CASE WHEN form.caseless
        THEN encoded_id_private.digit_values(true) ELSE encoded_id_private.digit_values(false) END;
    radix integer := length(encoded_id_private.digits(form.caseless));
    number numeric := 0;
    rest numeric;
    tried integer := 1;
    secret bytea;
    plain bytea;
    key bytea;
BEGIN
    IF NOT starts_with(spelling, form.before)
        OR length(bytes) <> encoded_id_private.body_length(form.caseless, key_length)
        OR length(ltrim(bytes, encoded_id_private.digits(form.caseless))) > 0
    THEN
        RETURN NULL;
    END IF;
    -- Pad it to a multiple of ten digits. A dot has the value 0.
    bytes := substr('.........'::bytea, (length(bytes) + 9) % 10 + 1) || bytes;
    FOR start IN 0..length(bytes) - 1 BY 10 LOOP
        number := number * encoded_id_private.ten_places(form.caseless)
            + (encoded_id_private.read_five(digit_values, radix, bytes, start) * encoded_id_private.five_places(form.caseless)
                + encoded_id_private.read_five(digit_values, radix, bytes, start + 5));
    END LOOP;
    rest := div(number, encoded_id_private.seven_bytes());
    -- The number in 22 bytes, of which the ciphertext is the last 8, 12 or 20.
    bytes := int8send(div(rest, encoded_id_private.seven_bytes())::bigint)
        || substr(int8send((rest % encoded_id_private.seven_bytes())::bigint), 2)
        || substr(int8send((number % encoded_id_private.seven_bytes())::bigint), 2);
    IF length(ltrim(bytes, int4send(0))) > key_length + 4 THEN
        RETURN NULL;
    END IF;
    LOOP
        SELECT secrets.secret INTO secret FROM encoded_id_private.secrets WHERE secrets.number = tried;
        IF NOT FOUND AND tried > 1 THEN
            RETURN NULL;
        END IF;
        plain := encoded_id_private.ff1(secret, form.digest, substr(bytes, 19 - key_length), false);
        key := substr(plain, 5);
        IF substr(plain, 1, 4) = int4send(0) AND encoded_id_private.has_key(form, key) THEN
            RETURN key;
        END IF;
        tried := tried + 1;
    END LOOP;
END
$function$;

CREATE OR REPLACE FUNCTION encoded_id_private.read_xor(form encoded_id_private.form, id text)
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
DECLARE
    bytes bytea;
    key bytea;
BEGIN
    IF id ~ '^[A-Za-z0-9_-]{5}[AQgw](==)?$' THEN
        bytes := decode(translate(id, '-_=', '+/') || '==', 'base64');
    ELSIF id ~ '^[A-Za-z0-9_-]{10}[AEIMQUYcgkosw048]=?$' THEN
        bytes := decode(translate(id, '-_=', '+/') || '=', 'base64');
    END IF;
    key := substr(int8send(encoded_id_private.to_integer(bytes) # form.digest), 9 - length(bytes));
    RETURN CASE WHEN encoded_id_private.has_key(form, key) THEN key END;
END
$function$;

CREATE OR REPLACE FUNCTION encoded_id_private.read_raw(form encoded_id_private.form, id text)
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
DECLARE
    body text := substr(id, length(form.before) + 1, greatest(length(id) - length(form.before || form.after), 0));
    key bytea := encoded_id_private.parse_key(form, body);
BEGIN
    RETURN CASE WHEN form.before || body || form.after = id AND encoded_id_private.has_key(form, key) THEN key END;
END
$function$;

CREATE OR REPLACE FUNCTION encoded_id_private.refuse_id(entity text)
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $function$
BEGIN
    RAISE invalid_text_representation USING MESSAGE = format('invalid %s id', entity),
        HINT = 'It has a typo or spaces around it, belongs to another entity, has a key out of range, or was made with a secret that the database lacks.';
END
$function$;

REVOKE ALL ON ALL FUNCTIONS IN SCHEMA encoded_id_private FROM PUBLIC;
