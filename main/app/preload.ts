import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { BROADCAST_CHANNEL, REQUEST_CHANNEL, type Bridge } from '../../core/protocol/channel';

const bridge: Bridge = {
  request: (name, args) => ipcRenderer.invoke(REQUEST_CHANNEL, name, args),
  onBroadcast: (listener) => {
    ipcRenderer.on(BROADCAST_CHANNEL, (_event, name: string, json: string) => listener(name, json));
  },
  pathOfDroppedFile: (file) => webUtils.getPathForFile(file as File),
};

contextBridge.exposeInMainWorld('bridge', bridge);
