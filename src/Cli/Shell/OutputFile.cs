using LanguageExt;

namespace McCub.Cli.Shell;

/// <summary>
/// A file for results. It is written whole or not at all: under another name first, and then renamed.
/// </summary>
internal sealed record OutputFile(string Name, string Extension, string Kind)
{
    /// <summary>This file, if it should and can be written. The trial leaves nothing behind.</summary>
    public Fin<OutputFile> Check(string[] inputs)
    {
        try
        {
            return CheckTarget(Resolve(Name), inputs);
        }
        catch (UnauthorizedAccessException)
        {
            return new InvalidInput("there is no permission to write there; choose another folder");
        }
        catch (Exception e) when (e is IOException or ArgumentException)
        {
            return new InvalidInput("the file cannot be created; choose another name or folder");
        }
    }

    public void Write(Action<Stream> content)
    {
        var target = Resolve(Name);
        var draft = Draft(target);
        try
        {
            using (var stream = Create(draft, like: target))
            {
                content(stream);
            }

            File.Move(draft, target.FullName, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private Fin<OutputFile> CheckTarget(FileInfo target, string[] inputs)
    {
        if (Directory.Exists(Name))
        {
            return new InvalidInput("this is a folder; give the name of a file");
        }

        if (Array.FindIndex(inputs, input => IsCopy(target, Resolve(input))) is >= 0 and var same)
        {
            return new InvalidInput(
                $"this would overwrite the {(same == 0 ? "model" : "sample")}; choose another name"
            );
        }

        if (!Name.EndsWith(Extension, StringComparison.OrdinalIgnoreCase))
        {
            return new InvalidInput($"{Kind}; end the name with {Extension}");
        }

        if (!Directory.Exists(target.DirectoryName))
        {
            return new InvalidInput("its folder does not exist; create it first");
        }

        if (target is { Exists: true, IsReadOnly: true })
        {
            return new InvalidInput("the file is read-only; choose another name");
        }

        File.Create(Draft(target), bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        return this;
    }

    /// <summary>A new file, with the mode of the one that it is to replace. It is never more open than that.</summary>
    private static FileStream Create(string draft, FileInfo like)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (OperatingSystem.IsWindows() || !like.Exists)
        {
            return new(draft, options);
        }

        options.UnixCreateMode = like.UnixFileMode;
        var stream = new FileStream(draft, options);

        // The umask may have taken bits away. A file system without modes is not asked to change one.
        if (File.GetUnixFileMode(stream.SafeFileHandle) != like.UnixFileMode)
        {
            File.SetUnixFileMode(stream.SafeFileHandle, like.UnixFileMode);
        }

        return stream;
    }

    /// <summary>The file that a path leads to, so that a link stays a link.</summary>
    private static FileInfo Resolve(string path)
    {
        var file = new FileInfo(path);
        var linked = file.LinkTarget is null ? null : file.ResolveLinkTarget(returnFinalTarget: true);
        return linked as FileInfo ?? file;
    }

    // A file has many names, through linked folders or letter case, but only one content.
    private static bool IsCopy(FileInfo a, FileInfo b) =>
        a.Exists
        && b.Exists
        && a.Length == b.Length
        && a.Length is > 0 and < int.MaxValue
        && File.ReadAllBytes(a.FullName).AsSpan().SequenceEqual(File.ReadAllBytes(b.FullName));

    // It is longer than the target's name, so a name that is too long fails the check too.
    private static string Draft(FileInfo target) => $"{target.FullName}.{Path.GetRandomFileName()}";
}
