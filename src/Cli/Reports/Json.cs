using System.Buffers;
using System.Text;
using System.Text.Json;

namespace McCub.Cli.Reports;

/// <summary>Writes JSON field by field, for a serialiser's reflection would take longer than a solve.</summary>
internal static class Json
{
    /// <summary>One object with these fields. It is printed whole or not at all.</summary>
    public static void Write(TextWriter output, Action<Utf8JsonWriter> fields)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new() { Indented = true }))
        {
            json.WriteStartObject();
            fields(json);
            json.WriteEndObject();
        }

        output.WriteLine(Encoding.UTF8.GetString(buffer.WrittenSpan));
    }

    /// <summary>A list of objects, each with the fields that are written for its item.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> fields) =>
        json.WriteList(name, items, item =>
        {
            json.WriteStartObject();
            fields(item);
            json.WriteEndObject();
        });

    public static void WriteTexts(this Utf8JsonWriter json, string name, IEnumerable<string> texts) =>
        json.WriteList(name, texts, json.WriteStringValue);

    public static void WriteNumbers(this Utf8JsonWriter json, string name, IEnumerable<double?> values) =>
        json.WriteList(name, values, json.WriteFiniteValue);

    public static void WriteLists(this Utf8JsonWriter json, string name, IEnumerable<ImmutableArray<double>> lists) =>
        json.WriteList(name, lists, list =>
        {
            json.WriteStartArray();
            foreach (var value in list)
            {
                json.WriteFiniteValue(value);
            }

            json.WriteEndArray();
        });

    /// <summary>A time, which is "inf" for the state of rest.</summary>
    public static void WriteTime(this Utf8JsonWriter json, string name, double time)
    {
        if (double.IsFinite(time))
        {
            json.WriteNumber(name, time);
        }
        else
        {
            json.WriteString(name, Numerals.Full(time));
        }
    }

    /// <summary>An object that maps names to numbers.</summary>
    public static void WriteNamed(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<(string Name, double Value)> numbers
    )
    {
        json.WriteStartObject(name);
        foreach (var number in numbers)
        {
            json.WriteFinite(number.Name, number.Value);
        }

        json.WriteEndObject();
    }

    /// <summary>A number, or null where there is no finite one.</summary>
    public static void WriteFinite(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.WriteFiniteValue(value);
    }

    private static void WriteFiniteValue(this Utf8JsonWriter json, double? value)
    {
        if (value is { } x && double.IsFinite(x))
        {
            json.WriteNumberValue(x);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    private static void WriteList<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }
}
