using System.Buffers;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace McCub.Sweeping;

/// <summary>JSON that gives every number back to the bit. One that is not finite is a text.</summary>
internal static class StoredJson
{
    public static byte[] Object(bool indented, Action<Utf8JsonWriter> fields)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions
        {
            Indented = indented,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(buffer, options))
        {
            json.WriteStartObject();
            fields(json);
            json.WriteEndObject();
        }

        return [.. buffer.WrittenSpan];
    }

    public static void WriteList<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> fields) =>
        json.WriteList(name, items, item =>
        {
            json.WriteStartObject();
            fields(item);
            json.WriteEndObject();
        });

    public static void WriteRealValue(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteStringValue(value.ToString(CultureInfo.InvariantCulture));
        }
    }

    /// <summary>A field that is left out if it has no value.</summary>
    public static void WriteReal(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } x)
        {
            json.WritePropertyName(name);
            json.WriteRealValue(x);
        }
    }

    public static double Real(this JsonElement value) =>
        value.ValueKind == JsonValueKind.Number
            ? value.GetDouble()
            : double.Parse(value.GetString()!, CultureInfo.InvariantCulture);

    public static double? Real(this JsonElement parent, string name) =>
        parent.TryGetProperty(name, out var value) ? value.Real() : null;

    public static ImmutableArray<T> List<T>(this JsonElement parent, string name, Func<JsonElement, T> read) =>
        [.. parent.GetProperty(name).EnumerateArray().Select(read)];

    public static void WriteScheme(this Utf8JsonWriter json, Scheme scheme)
    {
        json.WriteStartObject("scheme");
        json.WriteString("method", scheme.Method?.ToString());
        json.WriteString("spacing", scheme.Spacing?.ToString());
        json.WriteString("reduction", scheme.Reduction?.ToString());
        json.WriteReal("order", scheme.Order);
        json.WriteReal("degree", scheme.Degree);
        json.WriteReal("steps", scheme.Steps);
        json.WriteReal("gamma", scheme.Gamma);
        json.WriteReal("nodes", scheme.Nodes);
        json.WriteNumber("seed", scheme.Seed);
        json.WriteEndObject();
    }

    public static Scheme Scheme(this JsonElement parent)
    {
        var scheme = parent.GetProperty("scheme");
        return new()
        {
            Method = scheme.Choice<Method>("method"),
            Spacing = scheme.Choice<Spacing>("spacing"),
            Reduction = scheme.Choice<Reduction>("reduction"),
            Order = (int?)scheme.Real("order"),
            Degree = (int?)scheme.Real("degree"),
            Steps = (int?)scheme.Real("steps"),
            Gamma = scheme.Real("gamma"),
            Nodes = (int?)scheme.Real("nodes"),
            Seed = scheme.GetProperty("seed").GetInt64(),
        };
    }

    public static T? Choice<T>(this JsonElement parent, string name)
        where T : struct, Enum => parent.GetProperty(name).GetString() is { } word ? Enum.Parse<T>(word) : null;
}
