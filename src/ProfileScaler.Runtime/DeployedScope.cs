using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime;

/// <summary>
/// The assemblies that were instrumented together, each with counts of zero. A linked recorder carries the list as a
/// resource, and any other finds it in a file beside the program.
/// </summary>
internal static class DeployedScope
{
    public static List<ModuleSnapshot> Read()
    {
        try
        {
            var scope = Carried() ?? BesideProgram();
            return scope is null ? [] : CounterFile.Read(scope).Modules;
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            // The assemblies that never run are then absent from the profile. That is not taken for a count of zero.
            return [];
        }
    }

    // Asking for a resource that is not there would raise an event in the host. The scope is a recorder's only one.
    private static byte[]? Carried()
    {
        var recorder = typeof(DeployedScope).Assembly;
        if (recorder.GetManifestResourceNames().Length == 0)
        {
            return null;
        }

        using var resource = recorder.GetManifestResourceStream(Recording.ScopeFileName)!;
        using var content = new MemoryStream();
        resource.CopyTo(content);
        return content.ToArray();
    }

    private static byte[]? BesideProgram()
    {
        var path = Path.Combine(AppContext.BaseDirectory, Recording.ScopeFileName);
        return File.Exists(path) ? File.ReadAllBytes(path) : null;
    }
}
