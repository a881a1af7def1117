using ProfileScaler.Input;
using ProfileScaler.Source.Projects;

namespace ProfileScaler.Testing.Building;

/// <summary>Finds the project or solution that a path means, as <c>dotnet test</c> does.</summary>
internal static class SuiteFile
{
    private const string Fix = "Name a test project or a solution.";

    /// <summary>The full path of the file itself, or of a folder's only project or solution.</summary>
    public static string Find(string path)
    {
        if (Directory.Exists(path))
        {
            return OnlyOneIn(Path.GetFullPath(path));
        }

        if (!File.Exists(path))
        {
            throw new BadInputException($"There is no file or folder {path}. {Fix}");
        }

        if (!IsBuildable(path))
        {
            throw new BadInputException($"{path} is not a project or a solution. {Fix}");
        }

        return Path.GetFullPath(path);
    }

    private static string OnlyOneIn(string folder)
    {
        // A filter of a solution is taken only if it is named.
        var candidates = Directory.GetFiles(folder).Where(file => !ProjectFile.IsSolutionFilter(file));
        var files = candidates.Where(IsBuildable).Order(StringComparer.Ordinal).ToList();
        if (files.Count == 0)
        {
            throw new BadInputException($"{folder} holds no project or solution. {Fix}");
        }

        // MSBuild takes the solution if the one project beside it has the same name.
        var solutions = files.FindAll(ProjectFile.IsSolution);
        var haveOneName = files.DistinctBy(Path.GetFileNameWithoutExtension).Count() == 1;
        if (solutions.Count == 1 && haveOneName)
        {
            return solutions[0];
        }

        if (files.Count > 1)
        {
            var names = Wording.List(files.Select(file => Path.GetFileName(file)), "or");
            throw new BadInputException($"{folder} holds several projects or solutions. Name one: {names}.");
        }

        return files[0];
    }

    private static bool IsBuildable(string path) => ProjectFile.IsProject(path) || ProjectFile.IsSolution(path);
}
