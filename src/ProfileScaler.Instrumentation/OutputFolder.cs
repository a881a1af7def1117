using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Instrumentation.Rewriting;
using ProfileScaler.Instrumentation.Selection;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Instrumentation;

/// <summary>
/// The folder that <c>instrument</c> writes. Its files are staged in a temporary folder on the same volume, and moved
/// into place only when all are ready.
/// </summary>
internal sealed class OutputFolder(string destination, ProgramFolder program) : IDisposable
{
    private readonly TemporaryFolder stage = new(
        Path.Combine(ExistingFolderAbove(destination), $"{Path.GetFileName(destination)}.{Guid.NewGuid():N}.partial")
    );

    /// <summary>Refuses a place where writing would change the input, or overwrite the user's own files.</summary>
    public static void RequireUsable(string destination, string input, bool inputIsFolder)
    {
        var holdsInput = Paths.IsWithin(input, destination);
        var isInsideInput = inputIsFolder && Paths.IsWithin(destination, input);
        if (holdsInput || isInsideInput)
        {
            throw new BadInputException(
                $"The output {destination} overlaps the input {input}, which is never changed. "
                    + "Choose a folder elsewhere."
            );
        }

        if (File.Exists(destination) || HoldsOtherFiles(destination))
        {
            throw new BadInputException(
                $"The output {destination} exists and is not an earlier output of 'instrument'. "
                    + "Choose a new or empty folder."
            );
        }
    }

    /// <summary>Where one of the program's files is staged.</summary>
    public string StagedPath(ProgramFile file) => Path.Combine(stage.Path, file.RelativePath);

    /// <summary>Adds the files that were not rewritten, the recorder and the scope, and moves all into place.</summary>
    public void Commit(IEnumerable<PackedMap> maps)
    {
        program.CopyMissingFilesTo(stage.Path);
        RecorderFile.WriteTo(stage.Path);
        ScopeFile.WriteTo(stage.Path, maps);
        if (Directory.Exists(destination))
        {
            MoveEachFile();
        }
        else
        {
            Directory.CreateDirectory(Path.GetDirectoryName(destination)!);
            Directory.Move(stage.Path, destination);
        }
    }

    public void Dispose() => stage.Dispose();

    // Every earlier output has a scope file.
    private static bool HoldsOtherFiles(string folder) =>
        Directory.Exists(folder)
        && Directory.EnumerateFileSystemEntries(folder).Any()
        && !File.Exists(Path.Combine(folder, Recording.ScopeFileName));

    private static string ExistingFolderAbove(string path)
    {
        var parent = Path.GetDirectoryName(path);
        if (parent is null)
        {
            return path;
        }

        return Directory.Exists(parent) ? parent : ExistingFolderAbove(parent);
    }

    // An earlier output is replaced file by file, so that whatever the user or the program has added to it stays.
    private void MoveEachFile()
    {
        foreach (var file in Directory.GetFiles(stage.Path, "*", SearchOption.AllDirectories))
        {
            var target = Path.Combine(destination, Path.GetRelativePath(stage.Path, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Move(file, target, overwrite: true);
        }
    }
}
