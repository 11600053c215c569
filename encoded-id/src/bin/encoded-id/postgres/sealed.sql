
-- Note which functions are there already, and go to the schema that they belong in.
DO $do$ BEGIN
    PERFORM set_config('encoded_id.old_functions',
        ARRAY(SELECT oid FROM pg_proc WHERE proname IN ('open_id', 'open_uuid', 'seal_id'))::text, true);
    PERFORM set_config('search_path', current_setting('encoded_id.schema') || ', pg_temp', true);
END $do$;
-- These run with their owner's rights, so that a caller needs none on the secrets. COLLATE "C" keeps
-- a column's collation from changing what counts as the same text.

CREATE OR REPLACE FUNCTION open_id(entity text, id text)
RETURNS bigint LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE
SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $function$
DECLARE
    -- No id of these forms is so long, as a template has at most 255 bytes.
    short_id text COLLATE "C" := CASE WHEN octet_length(id) < 1024 THEN id ELSE '' END;
    key bytea := {read integers};
BEGIN
    IF key IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('unknown entity %L', entity),
            HINT = 'open_id is for sealed ids with integer keys. See open_uuid for UUID keys, and decode_id for xor.';
    END IF;
    RETURN encoded_id_private.to_integer(key);
END
$function$;

CREATE OR REPLACE FUNCTION open_uuid(entity text, id text)
RETURNS uuid LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE
SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $function$
DECLARE
    short_id text COLLATE "C" := CASE WHEN octet_length(id) < 1024 THEN id ELSE '' END;
    key bytea := {read UUIDs};
BEGIN
    IF key IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('unknown entity %L', entity),
            HINT = 'open_uuid is for sealed ids with UUID keys. See open_id for integer keys.';
    END IF;
    RETURN encode(key, 'hex')::uuid;
END
$function$;

CREATE OR REPLACE FUNCTION seal_id(entity text, key bigint)
RETURNS text LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE
SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $function$
DECLARE
    form encoded_id_private.form := {emitted integers};
BEGIN
    IF form.digest IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('unknown entity %L', entity),
            HINT = 'The key is an integer, so the entity must have integer keys and the format sealed.';
    END IF;
    RETURN encoded_id_private.seal(entity COLLATE "C", form, encoded_id_private.from_integer(key));
END
$function$;

CREATE OR REPLACE FUNCTION seal_id(entity text, key uuid)
RETURNS text LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE
SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $function$
DECLARE
    form encoded_id_private.form := {emitted UUIDs};
BEGIN
    IF form.digest IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('unknown entity %L', entity),
            HINT = 'The key is a UUID, so the entity must have UUID keys and the format sealed.';
    END IF;
    RETURN encoded_id_private.seal(entity COLLATE "C", form, uuid_send(key));
END
$function$;

-- Without this one, PostgreSQL could not choose a function for NULL, or for a key in quotes.
CREATE OR REPLACE FUNCTION seal_id(entity text, key text)
RETURNS text LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE
SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $function$
DECLARE
    form encoded_id_private.form := {emitted};
    bytes bytea := encoded_id_private.parse_key(form, key COLLATE "C");
BEGIN
    IF form.digest IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('unknown entity %L', entity),
            HINT = 'seal_id is for entities with integer or UUID keys and the format sealed.';
    END IF;
    IF bytes IS NULL THEN
        RAISE invalid_text_representation USING MESSAGE = format('no %s id: the key is not %s', entity,
            CASE WHEN form.max_key IS NULL THEN 'a UUID with hyphens' ELSE 'a bigint in plain digits' END);
    END IF;
    RETURN encoded_id_private.seal(entity COLLATE "C", form, bytes);
END
$function$;

{xor}SET LOCAL search_path = pg_catalog, pg_temp;

-- Nobody may call a new function, whatever ALTER DEFAULT PRIVILEGES says. An old one keeps its grants,
-- except to PUBLIC.
DO $do$
DECLARE
    signature text;
    function regprocedure;
    grantee regrole;
BEGIN
    FOREACH signature IN ARRAY ARRAY['open_id(text, text)', 'open_uuid(text, text)',
        'seal_id(text, bigint)', 'seal_id(text, uuid)', 'seal_id(text, text)']
    LOOP
        function := (current_setting('encoded_id.schema') || '.' || signature)::regprocedure;
        EXECUTE format('REVOKE ALL ON FUNCTION %s FROM PUBLIC', function);
        CONTINUE WHEN function = ANY (current_setting('encoded_id.old_functions')::oid[]);
        FOR grantee IN SELECT acl.grantee FROM pg_proc, aclexplode(proacl) AS acl WHERE oid = function AND acl.grantee <> proowner LOOP
            EXECUTE format('REVOKE ALL ON FUNCTION %s FROM %s', function, grantee);
        END LOOP;
    END LOOP;
    -- A migration tool may go on in this transaction.
    PERFORM set_config('search_path', current_setting('encoded_id.old_path'), true);
END $do$;

COMMIT;
