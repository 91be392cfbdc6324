using System.Buffers;
using System.Text;
using System.Text.Json;

namespace McCub.Cli;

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

    /// <summary>A number, or null where there is no finite one.</summary>
    public static void WriteFinite(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } x && double.IsFinite(x))
        {
            json.WriteNumber(name, x);
        }
        else
        {
            json.WriteNull(name);
        }
    }
}
