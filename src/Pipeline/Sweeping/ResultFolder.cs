using System.Security.Cryptography;
using System.Text;
using LanguageExt;
using static System.FormattableString;

namespace McCub.Sweeping;

/// <summary>What a folder has for a point: nothing, the point, or a damaged file.</summary>
internal sealed record Entry(SweepPoint[] Found, string? DamagedFile = null);

/// <summary>
/// The stored points of one sweep. Every file is written under a name of its own and then renamed, so processes share
/// the folder without locks, and none ever sees part of a file.
/// </summary>
internal sealed class ResultFolder(string root, byte[] identity, TimeSpan timeLimit)
{
    private const string ManifestName = "sweep.json";
    private const string PointsName = "points";
    private const int Folders = 100;
    private const int MostBytes = 1 << 30;

    // A point's file is this, a checksum in hexadecimal, the next, the point as JSON, and the last.
    private static readonly byte[] Opening = [.. "{\"sha256\":\""u8];
    private static readonly byte[] Middle = [.. "\",\"point\":"u8];
    private static readonly byte[] Closing = [.. "}\n"u8];

    /// <summary>The plan's folder, which is made if need be, unless it holds another sweep.</summary>
    public static Fin<ResultFolder> Open(SweepPlan plan)
    {
        var root = plan.Results!;
        try
        {
            var (path, wanted) = (Path.Combine(root, ManifestName), Manifest.Of(plan));
            if (
                !File.Exists(path)
                && new ResultFolder(root, SHA256.HashData(wanted), default).HasOnlyOthers()
                && !File.Exists(path)
            )
            {
                return new InvalidInput(
                    $"{root}: this folder has points of another sweep, and no {ManifestName}; choose another"
                );
            }

            Create(path, wanted);
            var stored = Content(path);
            return Manifest.Difference(stored, wanted) is { } difference
                ? new InvalidInput($"{root}: {difference}")
                : new ResultFolder(root, SHA256.HashData(stored), plan.Options.TimeLimit);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return new InvalidInput($"{root}: this cannot be the folder of the results: {e.Message}");
        }
    }

    /// <summary>A point that missed its tolerance in less time than it has now counts as missing.</summary>
    public Entry Read(int number, Func<Fin<Solution>> again)
    {
        var path = PathOf(number);
        try
        {
            return !File.Exists(path) ? new([])
                : Verified(number, Content(path)) is { } json ? new(PointJson.Read(json, timeLimit, again))
                : new([], path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return new([], path);
        }
    }

    /// <summary>Stores a point, or says why that failed.</summary>
    public string? Write(int number, SweepPoint point)
    {
        try
        {
            if (PointJson.Of(point, timeLimit) is { } json)
            {
                Place(PathOf(number), Framed(number, json), replaces: true);
            }

            return null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return e.Message;
        }
    }

    private static byte[] Content(string path)
    {
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
        var content = new byte[RandomAccess.GetLength(file) is < MostBytes and var length ? length : 0];
        var filled = 0;
        while (filled < content.Length && RandomAccess.Read(file, content.AsSpan(filled), filled) is > 0 and var count)
        {
            filled += count;
        }

        return content;
    }

    /// <summary>Of processes that start together, any one may win.</summary>
    private static void Create(string path, byte[] content)
    {
        try
        {
            if (!File.Exists(path))
            {
                Place(path, content, replaces: false);
            }
        }
        catch (IOException) when (File.Exists(path)) { }
    }

    /// <summary>
    /// What can be replaced can be solved again if a crash damages it, and so need not wait for the disk.
    /// </summary>
    private static void Place(string path, byte[] content, bool replaces)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var draft = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite))
            {
                file.Write(content);
                file.Flush(flushToDisk: !replaces);
            }

            File.Move(draft, path, overwrite: replaces);
        }
        catch when (File.Exists(draft))
        {
            File.Delete(draft);
            throw;
        }
    }

    /// <summary>Neighbours are solved at the same time, so they go to different folders.</summary>
    private string PathOf(int number) =>
        Path.Combine(root, PointsName, Invariant($"{number % Folders:00}"), Invariant($"{number:00000}.json"));

    /// <summary>Whether there are files of points, and none of the first few is of this sweep.</summary>
    private bool HasOnlyOthers()
    {
        var points = Path.Combine(root, PointsName);
        string[] files = Directory.Exists(points)
            ? [.. Directory.EnumerateFiles(points, "*.json", SearchOption.AllDirectories).Take(10)]
            : [];
        return files.Length > 0
            && !files.Any(file =>
                int.TryParse(Path.GetFileNameWithoutExtension(file), out var number)
                && Verified(number, Content(file)) is not null
            );
    }

    /// <summary>The checksum covers the sweep and the point's number, so a file from elsewhere does not pass.</summary>
    private byte[] Framed(int number, byte[] json)
    {
        var sum = SHA256.HashData([.. identity, .. Encoding.ASCII.GetBytes(Invariant($"{number}")), .. json]);
        return [.. Opening, .. Encoding.ASCII.GetBytes(Convert.ToHexStringLower(sum)), .. Middle, .. json, .. Closing];
    }

    private byte[]? Verified(int number, byte[] content)
    {
        var start = Opening.Length + 2 * SHA256.HashSizeInBytes + Middle.Length;
        var json = content.Length > start + Closing.Length ? content[start..^Closing.Length] : [];
        return Framed(number, json).AsSpan().SequenceEqual(content) ? json : null;
    }
}
