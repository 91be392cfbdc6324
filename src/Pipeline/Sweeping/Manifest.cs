using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;

namespace McCub.Sweeping;

/// <summary>
/// The record of what determines a stored sweep's numbers. Threads, shards and the time limit are no part of it.
/// </summary>
internal static class Manifest
{
    private const int Format = 1;

    // Each field that must agree, as a message names it.
    private static readonly (string Field, string Words)[] Compared =
    [
        ("set", "other values of parameters"),
        ("sample", "another sample"),
        ("description", "another description"),
        ("grid", "another grid"),
        ("outputs", "other outputs"),
        ("times", "other output times"),
        ("tolerances", "other tolerances"),
        ("scheme", "another scheme"),
    ];

    public static byte[] Of(SweepPlan plan) => StoredJson.Object(indented: true, json =>
        {
            json.WriteNumber("format", Format);
            json.WriteString("model", plan.Text?.Text);
            json.WriteStartObject("set");
            foreach (var (name, value) in (plan.Text?.Given ?? []).OrderBy(pair => pair.Key, StringComparer.Ordinal))
            {
                json.WriteReal(name, value.Value);
            }

            json.WriteEndObject();
            json.WriteString(
                "sample",
                plan.Text?.Sample is var (states, points) ? $"{string.Join(',', states)} {Checksum(points)}" : null
            );
            json.WriteString("description", plan.Description);
            json.WriteObjects("grid", plan.Axes, axis =>
            {
                json.WriteString("name", axis.Name);
                json.WriteList("values", axis.Values, json.WriteRealValue);
            });
            json.WriteList("outputs", plan.Outputs.IsDefault ? [] : plan.Outputs, json.WriteStringValue);
            json.WriteList("times", plan.Options.Times.Distinct().Order(), json.WriteRealValue);
            json.WriteStartObject("tolerances");
            json.WriteReal("absolute", plan.Options.AbsoluteTolerance);
            json.WriteReal("relative", plan.Options.RelativeTolerance);
            json.WriteEndObject();
            json.WriteScheme(plan.Options.Scheme);
        });

    /// <summary>Why a folder with the one manifest cannot take the sweep of the other, if it cannot.</summary>
    public static string? Difference(byte[] stored, byte[] wanted)
    {
        try
        {
            using var old = JsonDocument.Parse(stored);
            using var fresh = JsonDocument.Parse(wanted);
            var (a, b) = (old.RootElement, fresh.RootElement);
            if (a.GetProperty("format").GetInt32() is not Format and var format)
            {
                return $"its results have the format {format}, and this McCub reads {Format}; use a later one";
            }

            var differences = Compared
                .Where(each => !JsonElement.DeepEquals(a.GetProperty(each.Field), b.GetProperty(each.Field)))
                .Select(each => each.Words)
                .Concat(Meaning(a) == Meaning(b) ? [] : ["another model"]);
            return string.Join(" and ", differences) is { Length: > 0 } words
                ? $"this folder holds a sweep with {words}, as its sweep.json shows; repeat that sweep, or choose another folder"
                : null;
        }
        catch (Exception e)
            when (e is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return "its sweep.json is damaged, or is not McCub's; if this is the same sweep, remove that file, and else choose another folder";
        }
    }

    private static string? Meaning(JsonElement manifest) =>
        manifest.GetProperty("model").GetString() is { } text ? new ModelText(text).Meaning : null;

    private static string Checksum(Cloud points)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(MemoryMarshal.AsBytes(points.Coordinates.AsSpan()));
        hash.AppendData(MemoryMarshal.AsBytes(points.Weights.AsSpan()));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
