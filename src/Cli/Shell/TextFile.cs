using LanguageExt;

namespace McCub.Cli.Shell;

/// <summary>Reads a text from a file, a pipe or a device.</summary>
internal static class TextFile
{
    /// <param name="path">Where it is.</param>
    /// <param name="kind">What it is to be, for messages.</param>
    /// <param name="maxBytes">Its limit.</param>
    /// <param name="open">Its stream, if the path is only a name for messages.</param>
    public static Fin<string> Read(string path, string kind, int maxBytes, Func<Stream>? open = null)
    {
        try
        {
            if (open is null && Directory.Exists(path))
            {
                return new InvalidInput($"{path}: this is a folder; give a {kind} file");
            }

            using var file = open?.Invoke()
                ?? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return Read(file, path, kind, maxBytes);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            var remedy = File.Exists(path + ".toml") ? $"did you mean '{path}.toml'?" : $"check the path of the {kind}";
            return new InvalidInput($"{path}: no such file; {remedy}");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return new InvalidInput($"{path}: cannot read the file: {e.Message}");
        }
    }

    private static Fin<string> Read(Stream file, string path, string kind, int maxBytes)
    {
        // A pipe or a device has no length to ask for, and may have no end.
        using var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        while (bytes.Length <= maxBytes && file.Read(buffer) is > 0 and var count)
        {
            bytes.Write(buffer, 0, count);
        }

        if (bytes.Length > maxBytes)
        {
            return new LimitExceeded(
                $"{path}: the file is larger than the limit of {maxBytes / 1_000_000} MB; is it a {kind} file?"
            );
        }

        var text = TextDecoding.Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
        return text.IndexOf('\0') is >= 0 and var zero
            ? new InvalidInput(
                $"the file has a zero byte, so it is not plain text; save the {kind} as UTF-8",
                PositionOf(zero, text, path)
            )
            : text;
    }

    private static Position PositionOf(int index, string text, string path)
    {
        var line = 1 + text.AsSpan(0, index).Count('\n');
        var column = index - text.LastIndexOf('\n', index);
        return new(path, line, column);
    }
}
