namespace Fdtd.Plugin.Lv2;

// The C structures of LV2, field for field. The host fills in most of them.
#pragma warning disable CS0649

internal unsafe struct Descriptor
{
    public byte* Uri;
    public delegate* unmanaged<Descriptor*, double, byte*, Feature**, nint> Instantiate;
    public delegate* unmanaged<nint, uint, void*, void> ConnectPort;
    public delegate* unmanaged<nint, void> Activate;
    public delegate* unmanaged<nint, uint, void> Run;
    public delegate* unmanaged<nint, void> Deactivate;
    public delegate* unmanaged<nint, void> Cleanup;
    public delegate* unmanaged<byte*, void*> ExtensionData;
}

internal unsafe struct Feature
{
    public byte* Uri;
    public void* Data;
}

internal unsafe struct UridMap
{
    public void* Handle;
    public delegate* unmanaged<void*, byte*, uint> Map;
}

internal unsafe struct Log
{
    public void* Handle;

    /// <summary>It is variadic. On Linux, pointers are passed to it as to any other function.</summary>
    public delegate* unmanaged<void*, uint, byte*, byte*, int> Printf;
}

internal unsafe struct WorkerSchedule
{
    public void* Handle;
    public delegate* unmanaged<void*, uint, void*, int> ScheduleWork;
}

internal unsafe struct WorkerInterface
{
    public delegate* unmanaged<nint, void*, void*, uint, void*, int> Work;
    public delegate* unmanaged<nint, uint, void*, int> WorkResponse;
    public void* EndRun;
}

internal unsafe struct StateInterface
{
    public delegate* unmanaged<nint, StateStore, void*, uint, Feature**, StateStatus> Save;
    public delegate* unmanaged<nint, StateRetrieve, void*, uint, Feature**, StateStatus> Restore;
}

internal unsafe struct StateStore
{
    /// <summary>Takes a handle, a key, a value, and its size, type and flags.</summary>
    public delegate* unmanaged<void*, uint, void*, nuint, uint, uint, StateStatus> Call;
}

internal unsafe struct StateRetrieve
{
    /// <summary>Takes a handle and a key, and gives the value with its size, type and flags.</summary>
    public delegate* unmanaged<void*, uint, nuint*, uint*, uint*, void*> Call;
}

internal enum StateStatus
{
    Success,
    Unknown,
}

internal unsafe struct MapPath
{
    public void* Handle;
    public delegate* unmanaged<void*, byte*, byte*> AbstractPath;
    public delegate* unmanaged<void*, byte*, byte*> AbsolutePath;
}

internal unsafe struct FreePath
{
    public void* Handle;
    public delegate* unmanaged<void*, byte*, void> Free;
}

/// <summary>The head of an atom. Its body of <c>Size</c> bytes follows, padded to a multiple of eight.</summary>
internal record struct Atom(uint Size, uint Type);
