using ProfileScaler.Input;

namespace ProfileScaler.Source.Projects;

/// <summary>Recognises project files.</summary>
internal static class ProjectFile
{
    /// <summary>The project that a path means: itself, or a folder's only one. Null if it means built files.</summary>
    /// <param name="path">A file or a folder.</param>
    /// <param name="unlessFolderHas">Recognises a file that makes its folder one of built files.</param>
    public static string? Find(string path, Func<string, bool> unlessFolderHas)
    {
        if (IsSolution(path))
        {
            throw new BadInputException(
                $"{path} is a solution. Name the project of the program to run; "
                    + "the projects that it refers to come with it."
            );
        }

        if (!Directory.Exists(path))
        {
            return IsProject(path) ? path : null;
        }

        var files = Directory.GetFiles(path);
        if (files.Any(unlessFolderHas))
        {
            return null;
        }

        var projects = Array.FindAll(files, IsProject);
        if (projects.Length > 1)
        {
            var names = Wording.List(projects.Select(file => Path.GetFileName(file)), "or");
            throw new BadInputException($"{path} holds several projects. Name one: {names}.");
        }

        return projects.FirstOrDefault();
    }

    public static bool IsProject(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".CSPROJ" or ".FSPROJ" or ".VBPROJ";

    public static bool IsSolution(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".SLN" or ".SLNX" || IsSolutionFilter(path);

    public static bool IsSolutionFilter(string path) => Path.GetExtension(path).ToUpperInvariant() is ".SLNF";
}
