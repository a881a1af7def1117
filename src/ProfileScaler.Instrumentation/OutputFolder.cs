using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Instrumentation.Selection;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Instrumentation;

/// <summary>Builds the output beside its final place, and moves it there only when it is whole.</summary>
internal sealed class OutputFolder(string destination, ProgramFolder program) : IDisposable
{
    private readonly TemporaryFolder stage = new(
        Path.Combine(ExistingFolderAbove(destination), $"{Path.GetFileName(destination)}.{Guid.NewGuid():N}.partial")
    );

    /// <summary>Refuses a place where writing would change the input, or overwrite files that are not an earlier output.</summary>
    public static void RequireUsable(string destination, string input, bool inputIsFolder)
    {
        if (Paths.IsWithin(input, destination) || (inputIsFolder && Paths.IsWithin(destination, input)))
        {
            throw new BadInputException(
                $"The output {destination} overlaps the input {input}, which is never changed. Choose a folder elsewhere."
            );
        }

        if (
            File.Exists(destination)
            || (
                Directory.Exists(destination)
                && Directory.EnumerateFileSystemEntries(destination).Any()
                && !File.Exists(Path.Combine(destination, Recording.ScopeFileName))
            )
        )
        {
            throw new BadInputException(
                $"The output {destination} exists and is not an earlier output of 'instrument'. Choose a new or empty folder."
            );
        }
    }

    /// <summary>Where one of the program's files is staged.</summary>
    public string PathFor(string original)
    {
        var path = Path.Combine(stage.Path, Path.GetRelativePath(program.Root, original));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    public void Commit(IEnumerable<PackedMap> maps)
    {
        foreach (var file in program.Files.Where(file => !File.Exists(PathFor(file))))
        {
            File.Copy(file, PathFor(file));
        }

        using (var scope = File.Create(Path.Combine(stage.Path, Recording.ScopeFileName)))
        {
            var modules = maps.DistinctBy(map => map.Id)
                .Select(map => new ModuleSnapshot(map.Id, map.Bytes, new long[map.Map.SegmentCount]));
            CounterFile.Write(scope, new ProcessSnapshot("", ProcessState.Exited, lostCounts: false, [.. modules]));
        }

        if (!Directory.Exists(destination))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(destination)!);
            Directory.Move(stage.Path, destination);
            return;
        }

        // Whatever the user or the program has added to an earlier output stays.
        foreach (var file in Directory.GetFiles(stage.Path, "*", SearchOption.AllDirectories))
        {
            var target = Path.Combine(destination, Path.GetRelativePath(stage.Path, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Move(file, target, overwrite: true);
        }
    }

    public void Dispose() => stage.Dispose();

    private static string ExistingFolderAbove(string path) =>
        Path.GetDirectoryName(path) is not { } parent ? path
        : Directory.Exists(parent) ? parent
        : ExistingFolderAbove(parent);
}
