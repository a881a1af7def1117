using System.Diagnostics.CodeAnalysis;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime.Endings;

/// <summary>
/// The copies of the recorder that hooks have written to the temporary folder for this process alone.
/// </summary>
internal static class TemporaryRecorders
{
    /// <summary>Deletes them all. Threads that start at the same moment each write and load one.</summary>
    [UnconditionalSuppressMessage("SingleFile", "IL3000", Justification = "A linked recorder has no file to delete.")]
    public static void Delete()
    {
        foreach (var assembly in AppDomain.CurrentDomain.GetAssemblies())
        {
            if (!assembly.IsDynamic)
            {
                DeleteIfTemporary(assembly.Location);
            }
        }
    }

    private static void DeleteIfTemporary(string path)
    {
        try
        {
            if (path.EndsWith(Recording.TemporaryRecorderExtension, StringComparison.Ordinal))
            {
                File.Delete(path);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Windows does not delete a file that is loaded, so there it stays in the temporary folder.
        }
    }
}
