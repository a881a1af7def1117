using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.ByDemand;

namespace ProfileScaler.Cli.Commands;

/// <summary>Gathers the files of picked demands in one folder. No file that is there already is replaced.</summary>
internal static class PickedFiles
{
    /// <returns>The path of each copy.</returns>
    /// <exception cref="BadInputException">A demand has no file, or it is gone. Nothing is copied then.</exception>
    public static List<string> CopyTo(string folder, IEnumerable<KeptDemand> demands)
    {
        var sources = demands.Select(RequireFile).ToList();
        if (File.Exists(folder))
        {
            throw new BadInputException($"--copy takes a folder, and {folder} is a file.");
        }

        return sources.ConvertAll(source => Copy(source, folder));
    }

    private static string RequireFile(KeptDemand demand)
    {
        if (demand.File.Length == 0)
        {
            throw new BadInputException(
                "--copy needs demands that are files, as 'run --each' records them. "
                    + "Leave it out, and find these by their ordinals or trace ids."
            );
        }

        return demand.FindFile()
            ?? throw new BadInputException(
                $"The picked file {demand.File} is neither under {demand.Folder}, where it was recorded, nor here. "
                    + "Run 'pick' from the folder that holds it, or leave out --copy."
            );
    }

    private static string Copy(string source, string folder)
    {
        var content = InputFile.ReadAllBytes(source);
        bool HoldsOtherFile(string path) =>
            Path.Exists(path) && !(File.Exists(path) && InputFile.ReadAllBytes(path).SequenceEqual(content));

        // Real inputs often share a name, such as README.md.
        var destination = Path.Combine(folder, Path.GetFileName(source));
        for (var number = 2; HoldsOtherFile(destination); number++)
        {
            var name = $"{Path.GetFileNameWithoutExtension(source)}-{number}{Path.GetExtension(source)}";
            destination = Path.Combine(folder, name);
        }

        OutputFile.Write(destination, stream => stream.Write(content));
        return destination;
    }
}
