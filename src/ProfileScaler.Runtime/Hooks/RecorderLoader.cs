using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Runtime.Hooks;

/// <summary>
/// What every hook needs to start the recorder, whether that is loaded from a file or linked into the program. This is
/// a template, like <see cref="ModuleHook"/>.
/// </summary>
internal static class RecorderLoader
{
    internal const string WarnedKey = "ProfileScaler.Warned";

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
            var cause = failure.GetBaseException().Message;
            RecorderOnDisk.WarnIfFirst("profilescaler: the recorder cannot start, so nothing is counted: " + cause);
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
}
