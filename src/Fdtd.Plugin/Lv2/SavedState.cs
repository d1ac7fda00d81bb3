using System.Runtime.InteropServices;
using System.Text;

namespace Fdtd.Plugin.Lv2;

/// <summary>What a project keeps beside the ports, which the host saves: a version, and the file's path.</summary>
internal static unsafe class SavedState
{
    private const int Format = 1;
    private const uint PlainAndPortable = 3;

    public static StateStatus Save(Instance instance, StateStore store, void* handle, Feature** features)
    {
        Urids ids = instance.Host.Ids;
        int format = Format;
        StateStatus status = store.Call(handle, ids.Format, &format, sizeof(int), ids.Int, PlainAndPortable);
        if (instance.CabinetPath is not { } path)
        {
            return status;
        }

        byte[] bytes = Host.Terminated(Translate(path, features, toAbstract: true));
        fixed (byte* text = bytes)
        {
            return store.Call(handle, ids.Cabinet, text, (nuint)bytes.Length, ids.Path, PlainAndPortable);
        }
    }

    public static StateStatus Restore(Instance instance, StateRetrieve retrieve, void* handle, Feature** features)
    {
        Urids ids = instance.Host.Ids;
        nuint size;
        uint type, flags;
        int* format = (int*)retrieve.Call(handle, ids.Format, &size, &type, &flags);
        if (format is not null && type == ids.Int && *format > Format)
        {
            instance.Host.Warn($"The saved state has format {*format}, and this version reads up to {Format}. Update.");
            return StateStatus.Unknown;
        }

        void* text = retrieve.Call(handle, ids.Cabinet, &size, &type, &flags);
        string path = text is not null && type == ids.Path ? PathIn(text, (int)size) : "";
        instance.LoadCabinet(path is "" ? null : Translate(path, features, toAbstract: false));
        return StateStatus.Success;
    }

    public static string PathIn(void* bytes, int size) => Encoding.UTF8.GetString((byte*)bytes, size).TrimEnd('\0');

    /// <summary>A host keeps paths in a form of its own, so that a project can be moved with its files.</summary>
    private static string Translate(string path, Feature** features, bool toAbstract)
    {
        var map = (MapPath*)Host.Find(features, "state#mapPath");
        var free = (FreePath*)Host.Find(features, "state#freePath");
        if (map is null)
        {
            return path;
        }

        fixed (byte* text = Host.Terminated(path))
        {
            byte* mapped = toAbstract ? map->AbstractPath(map->Handle, text) : map->AbsolutePath(map->Handle, text);
            string result = Host.Text(mapped) ?? path;
            if (free is null)
            {
                NativeMemory.Free(mapped);
            }
            else
            {
                free->Free(free->Handle, mapped);
            }

            return result;
        }
    }
}
