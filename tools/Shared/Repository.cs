namespace ProfileScaler.Tools;

/// <summary>The checkout that the running tool was built in.</summary>
public static class Repository
{
    /// <summary>The folder that holds the solution.</summary>
    public static string Root => FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>The full form of a path given from the root.</summary>
    public static string PathOf(string path) => Path.GetFullPath(path, Root);

    /// <summary>Builds a project, given as a folder or file from the root, in Release, and returns the path of its assembly.</summary>
    public static string Build(string project)
    {
        Console.Error.WriteLine($"Building {project}");

        // A build node that stayed alive could hold the output pipe open.
        return ChildProcess
            .Run(
                "dotnet",
                "build",
                PathOf(project),
                "-c",
                "Release",
                "-nodeReuse:false",
                "-target:Build",
                "-getProperty:TargetPath"
            )
            .Trim();
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "ProfileScaler.sln"))
            ? folder.FullName
            : FindRoot(
                folder.Parent
                    ?? throw new ToolFailedException(
                        "ProfileScaler.sln was not found. Run this tool from a checkout, with dotnet run."
                    )
            );
}
