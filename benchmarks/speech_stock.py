"""Stock faster-whisper with its own defaults. Arguments: MODEL_FOLDER THREADS AUDIO...

Prints a line of JSON for each file.
"""

import json
import sys

from radiolog.common.startup import leave_out_pytorch

if __name__ == "__main__":
    leave_out_pytorch()
    from faster_whisper import WhisperModel

    folder, threads, *names = sys.argv[1:]
    model = WhisperModel(folder, device="cpu", compute_type="int8", cpu_threads=int(threads))
    for name in names:
        parts = list(model.transcribe(name, language="en")[0])
        is_sure = all(part.avg_logprob > -0.7 and part.no_speech_prob < 0.5 for part in parts)
        print(json.dumps({"text": "".join(part.text for part in parts), "is_sure": is_sure}))
