using System.Reflection;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime.Hooks;

/// <summary>
/// Loads the recorder into a program. It always loads a file, since programs expect each assembly to have a
/// <see cref="Assembly.Location"/>. This is a template, like <see cref="ModuleHook"/>.
/// </summary>
internal static class RecorderLoader
{
    private const string WarnedKey = "ProfileScaler.Warned";

    /// <summary>
    /// Whether there is a recorder in the process, or a folder for one to write to. After one failure to start there is
    /// no other try, since a later recorder would give a count of zero to the assembly that failed.
    /// </summary>
    internal static bool IsWanted()
    {
        if (AppDomain.CurrentDomain.GetData(Recording.RecorderKey) is not null)
        {
            return true;
        }

        var hasFailed = AppDomain.CurrentDomain.GetData(WarnedKey) is not null;
        return !hasFailed && !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(Recording.FolderVariable));
    }

    // LoadFile needs no entry in deps.json, and keeps the recorder out of the program's own load contexts.
    internal static Assembly Load()
    {
        var path = DeployedFile() ?? TemporaryCopy();
        try
        {
            return Assembly.LoadFile(path);
        }
        catch (ArgumentException)
        {
            // An AssemblyLoad handler has run another instrumented assembly, which loaded this same file meanwhile.
            // LoadFile then fails to add the path to its table, and a second call finds it there.
            return Assembly.LoadFile(path);
        }
    }

    /// <summary>Says on standard error why nothing is counted, once for the process. It never throws.</summary>
    internal static void WarnOnce(Exception failure)
    {
        try
        {
            if (AppDomain.CurrentDomain.GetData(WarnedKey) is not null)
            {
                return;
            }

            AppDomain.CurrentDomain.SetData(WarnedKey, WarnedKey);

            // Several threads can get this far at once. Only one can take this lock, which is never given back.
            // Monitor is reached by reflection for the same reason as Console is below.
            var monitor = typeof(object).Assembly.GetType("System.Threading.Monitor");
            var tryEnter = monitor.GetMethod("TryEnter", [typeof(object)]);
            var isFirst = (bool)tryEnter.Invoke(null, [string.Intern(WarnedKey)]);
            if (!isFirst)
            {
                return;
            }

            // Naming Console in code would add a reference to the user's assembly. Every runtime has this name for it.
            var console = Type.GetType("System.Console, mscorlib");
            var error = (TextWriter)console.GetProperty("Error").GetValue(null, null);
            error.WriteLine(
                "profilescaler: the recorder cannot start, so nothing is counted: " + failure.GetBaseException().Message
            );
        }
        catch (Exception)
        {
            // The host has closed or replaced standard error, so there is nowhere left to say it.
        }
    }

    /// <summary>The bytes that the instrumenter has packed into a string, two to a character.</summary>
    internal static byte[] Unpack(string packed, int length)
    {
        var bytes = new byte[length];
        Buffer.BlockCopy(packed.ToCharArray(), 0, bytes, 0, length);
        return bytes;
    }

    /// <summary>The recorder's file beside the program or beside this assembly, if it is there.</summary>
    private static string? DeployedFile()
    {
        var besideProgram = Path.Combine(AppDomain.CurrentDomain.BaseDirectory ?? "", RecorderFileName());
        if (Path.IsPathRooted(besideProgram) && File.Exists(besideProgram))
        {
            return besideProgram;
        }

        var assembly = Assembly.GetExecutingAssembly().Location;
        if (assembly.Length == 0)
        {
            return null;
        }

        var besideAssembly = Path.Combine(Path.GetDirectoryName(assembly), RecorderFileName());
        return File.Exists(besideAssembly) ? besideAssembly : null;
    }

    /// <summary>
    /// Serves an assembly that was copied elsewhere without the recorder's file. The copy has a name that nobody can
    /// guess, and is not put in the counter folder, where other machines may be able to change it.
    /// </summary>
    private static string TemporaryCopy()
    {
        var name = "profilescaler-" + Guid.NewGuid().ToString("N") + Recording.TemporaryRecorderExtension;
        var path = Path.Combine(Path.GetTempPath(), name);
        File.WriteAllBytes(path, RecorderImage());
        return path;
    }

    // The instrumenter replaces the bodies of these two.
    internal static string RecorderFileName() => throw new NotSupportedException();

    internal static byte[] RecorderImage() => throw new NotSupportedException();
}
