using ProfileScaler.Input.Files;
using ProfileScaler.Source.Projects;

namespace ProfileScaler.Testing.Building;

/// <summary>
/// The folders in which the instrumented copies of test projects' outputs lie while their tests run. None is inside
/// the user's <c>bin</c> or <c>obj</c>, so nothing instrumented can be left there.
/// </summary>
/// <remarks>
/// Tests find their files by walking up from their output folder. So the copy of <c>Tests/bin/Debug/net10.0</c> is
/// <c>Tests/.bin-profilescaler-ID/Debug/net10.0</c>, from which every way up leads where it did. Builds pass over a
/// folder whose name starts with a dot. One that outlives a killed run is ignored by git, and deleted by the next run.
/// </remarks>
internal sealed class OutputCopies : IDisposable
{
    private const string Mark = "-profilescaler-";
    private const int IdLength = 8;

    /// <summary>A run holds this file open, which tells other runs that its folder is not abandoned.</summary>
    private const string LockName = "profilescaler.lock";

    private readonly Dictionary<string, string> copyOfOutput = [];
    private readonly Stack<IDisposable> held = [];

    public OutputCopies(IEnumerable<BuiltProject> tests, Action<string> warn)
    {
        foreach (var test in tests.DistinctBy(test => test.Output))
        {
            copyOfOutput[test.Output] = Directory.CreateDirectory(Reserve(test, warn)).FullName;
        }
    }

    /// <summary>The folder, at first empty, that stands for a project's output folder.</summary>
    public string Of(BuiltProject test) => Of(test.Output);

    public string Of(string output) => copyOfOutput[output];

    public void Dispose()
    {
        while (held.Count > 0)
        {
            held.Pop().Dispose();
        }
    }

    /// <summary>The top of the tree that holds a project's output, which is usually its <c>bin</c>.</summary>
    private static string FolderToShadow(BuiltProject test)
    {
        var outermostLast = Paths
            .FoldersAbove(test.Assembly)
            .Where(folder => !Paths.IsWithin(test.Folder, folder))
            .ToList();
        var bin = outermostLast.FindLast(folder => Path.GetFileName(folder).ToUpperInvariant() is "BIN" or "OBJ");
        if (bin is not null)
        {
            return bin;
        }

        // An output that shares only the drive with its project has no tree that is known to be the build's.
        var outermost = outermostLast.LastOrDefault();
        var parent = Path.GetDirectoryName(outermost);
        return parent is null || parent == Path.GetPathRoot(parent) ? test.Output : outermost!;
    }

    private static FileStream Lock(string folder, FileMode mode) =>
        new(Path.Combine(folder, LockName), mode, FileAccess.ReadWrite, FileShare.None);

    private static void DeleteAbandoned(string parent, string namePrefix)
    {
        foreach (var folder in Directory.GetDirectories(parent, namePrefix + "*"))
        {
            try
            {
                Lock(folder, FileMode.Open).Dispose();
                Directory.Delete(folder, recursive: true);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                // Another run is using it, or it has no lock file and so is not known to be ours.
            }
        }
    }

    private string Reserve(BuiltProject test, Action<string> warn)
    {
        var shadowed = FolderToShadow(test);
        try
        {
            return Path.Combine(CreateBeside(shadowed), Path.GetRelativePath(shadowed, test.Output));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            warn(
                $"Cannot write beside {shadowed}, so the tests run from a temporary folder. "
                    + "Those that look for files above their output folder will not find them."
            );
            var elsewhere = new TemporaryFolder();
            held.Push(elsewhere);
            return elsewhere.Path;
        }
    }

    private string CreateBeside(string shadowed)
    {
        var parent = Path.GetDirectoryName(shadowed) ?? throw new IOException("It is the root of a drive.");
        var namePrefix = $".{Path.GetFileName(shadowed)}{Mark}";
        DeleteAbandoned(parent, namePrefix);

        var folder = new TemporaryFolder(Path.Combine(parent, namePrefix + Guid.NewGuid().ToString("N")[..IdLength]));
        held.Push(folder);
        held.Push(Lock(folder.Path, FileMode.CreateNew));
        File.WriteAllText(Path.Combine(folder.Path, ".gitignore"), "*\n");
        return folder.Path;
    }
}
